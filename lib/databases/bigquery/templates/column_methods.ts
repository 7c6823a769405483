import { quoteIdentifier } from "../../../adapters/mod.ts";
import {
  type AdapterHost,
  constraintSql,
  executeSql,
  field,
  type Methods,
  optionalText,
} from "../../../adapters/template/mod.ts";
import {
  callMethod,
  Dict,
  getItem,
  isTruthy,
  methodTable,
  type Optional,
  pairsOf,
  toData,
  toList,
  toStr,
  type Value,
} from "../../../python/mod.ts";
import { type Field, tablePath, type TableResource } from "../rest/resources.ts";
import { BigQueryColumn, columnFrom, columnsOf } from "./column.ts";
import { amend, askDriver, findTable, readResource, referenceOf } from "./driver_calls.ts";
import { jobSettings } from "./job_settings.ts";
import { nestColumns } from "./nested_columns.ts";

function amendFields(
  host: AdapterHost,
  relation: Value,
  change: (fields: Field[]) => Field[] | undefined,
): void {
  amend<TableResource>(host, tablePath(referenceOf(host, relation)), ({ schema }) => {
    const fields = change(schema?.fields ?? []);
    return fields && { schema: { fields } };
  });
}

function queryColumns(host: AdapterHost, sql: Value): BigQueryColumn[] {
  const request = { sql: host.comment(toStr(sql)), settings: jobSettings(host) };
  return columnsOf(host.dialect, askDriver(host, "fields", request));
}

/** Gives fields the descriptions and policy tags of `columns`, which are keyed by dotted name. */
function documented(fields: Field[], columns: Value, prefix = ""): Field[] {
  return fields.map((own) => {
    const column = getItem(columns, prefix + own.name);
    const names = toData(field(column, "policy_tags") ?? []);
    return {
      ...own,
      ...column && { description: optionalText(field(column, "description")) },
      ...column && own.type !== "RECORD" && { policyTags: { names } },
      ...own.fields && { fields: documented(own.fields, columns, `${prefix}${own.name}.`) },
    };
  });
}

/** Puts a field at the end of the struct that its dotted name leads to, or in place of its namesake. */
function withField(fields: Field[], added: Field): Field[] {
  const [head, ...rest] = added.name.split(".");
  const at = fields.findIndex(({ name }) => name === head);
  if (rest.length === 0) return at < 0 ? [...fields, added] : fields.with(at, added);
  if (at < 0) return fields;
  const members = withField(fields[at].fields ?? [], { ...added, name: rest.join(".") });
  return fields.with(at, { ...fields[at], fields: members });
}

function addAndRemove(host: AdapterHost, relation: Value, added: Value, removed: Value): null {
  const names = toList(removed ?? []).map((column) => toStr(field(column, "name")));
  const { nested = [], whole = [] } = Object.groupBy(
    names,
    (name) => name.includes(".") ? "nested" : "whole",
  );
  if (nested.length > 0) {
    host.warn(
      "AdapterEventWarning",
      `BigQuery cannot drop a member of a struct: ${nested.join(", ")}. Run with --full-refresh.`,
    );
  }
  if (whole.length > 0) {
    const drops = whole.map((name) => `drop column ${quoteIdentifier(name, "`")}`);
    executeSql(
      host,
      `alter table ${toStr(callMethod(relation, "render", []))} ${drops.join(", ")}`,
    );
  }
  const fields = toList(added ?? []).map((column) => columnFrom(host.dialect, column).field);
  if (fields.length > 0) {
    amendFields(host, relation, (current) => fields.reduce(withField, current));
  }
  return null;
}

function hasNewMembers(source: Field, target: Field | undefined): boolean {
  return !target ||
    (source.fields ?? []).some((member) =>
      hasNewMembers(member, target.fields?.find(({ name }) => name === member.name))
    );
}

/** Gives the target's structs the members of the source's, and returns the changes that remain. */
function syncStructs(
  host: AdapterHost,
  policy: Value,
  source: Value,
  target: Value,
  changes: Value,
): Value {
  if (policy !== "append_new_columns" && policy !== "sync_all_columns") return changes;
  const retyped = toList(field(changes, "new_target_types") ?? []);
  const nameOf = (change: Value) => toStr(field(change, "column_name"));
  const wanted =
    readResource<TableResource>(host, tablePath(referenceOf(host, source))).schema?.fields ?? [];
  const synced = new Set<string>();
  amendFields(host, target, (current) => {
    const fields = current.map((own) => {
      const goal = wanted.find(({ name, fields }) => name === own.name && fields);
      if (!goal || !hasNewMembers(goal, own) && !retyped.map(nameOf).includes(own.name)) return own;
      synced.add(own.name);
      return goal;
    });
    return synced.size > 0 ? fields : undefined;
  });
  const remaining = retyped.filter((change) => !synced.has(nameOf(change)));
  const others = ["source_not_in_target", "target_not_in_source"].some((key) =>
    isTruthy(field(changes, key))
  );
  return new Dict([...pairsOf(changes), ["new_target_types", remaining], [
    "schema_changed",
    others || remaining.length > 0,
  ]]);
}

function constraintsOf(host: AdapterHost, constraints: Value, on: "column" | "model"): string[] {
  return toList(constraints ?? []).flatMap((constraint) => {
    const sql = constraintSql(host, constraint, on);
    return sql
      ? [toStr(field(constraint, "type")).endsWith("_key") ? `${sql} not enforced` : sql]
      : [];
  });
}

/** The methods that read, define, document and change columns. */
export const COLUMN_METHODS: Methods = methodTable<AdapterHost>({
  "get_columns_in_relation(relation)": (host, relation: Value) =>
    columnsOf(host.dialect, findTable(host, referenceOf(host, relation))?.schema?.fields),
  "get_column_schema_from_query(sql)": (host, sql: Value) =>
    queryColumns(host, sql).flatMap((column) => column.flatten()),
  "get_columns_in_select_sql(select_sql)": queryColumns,
  "add_time_ingestion_partition_column(partition_by, columns)"(
    { dialect },
    partition: Value,
    columns: Value,
  ) {
    const name = toStr(callMethod(partition, "insertable_time_partitioning_field", []));
    callMethod(columns, "append", [
      new BigQueryColumn(dialect, name, toStr(field(partition, "data_type"))),
    ]);
    return columns;
  },
  "nest_column_data_types(columns, constraints?)": (_host, columns: Value, constraints: Optional) =>
    nestColumns(
      columns,
      (name) => isTruthy(constraints) ? optionalText(getItem(constraints!, name)) : null,
    ),
  "render_raw_columns_constraints(raw_columns)"(host, columns: Value) {
    const constraints = (name: string) =>
      constraintsOf(host, field(getItem(columns, name), "constraints"), "column").join(" ");
    return Array.from(nestColumns(columns, constraints).entries(), ([name, column]) => {
      const sql = isTruthy(field(column, "quote"))
        ? quoteIdentifier(toStr(name), "`")
        : toStr(name);
      return `${sql} ${toStr(field(column, "data_type"))}`;
    });
  },
  "render_raw_model_constraints(raw_constraints)": (host, constraints: Value) =>
    constraintsOf(host, constraints, "model"),
  "update_columns(relation, columns)"(host, relation: Value, columns: Value) {
    if (isTruthy(columns)) amendFields(host, relation, (fields) => documented(fields, columns));
    return null;
  },
  "alter_table_add_columns(relation, columns)": (host, relation: Value, columns: Value) =>
    addAndRemove(host, relation, columns, null),
  "alter_table_add_remove_columns(relation, add_columns, remove_columns)": addAndRemove,
  "sync_struct_columns(on_schema_change, source_relation, target_relation, schema_changes_dict)":
    syncStructs,
});
