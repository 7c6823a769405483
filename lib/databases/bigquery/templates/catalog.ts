import {
  type AdapterHost,
  field,
  type Methods,
  optionalText,
  textList,
} from "../../../adapters/template/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";
import {
  type Data,
  type DataRecord,
  methodTable,
  toData,
  toList,
  toValue,
  type Value,
} from "../../../python/mod.ts";
import { tableFromResult } from "../../../tables/mod.ts";
import {
  datasetPath,
  type Field,
  tablePath,
  type TableReference,
  type TableResource,
} from "../rest/resources.ts";
import { askDriver, bare, readResource, referenceOf } from "./driver_calls.ts";
import { listSchemas } from "./relation_methods.ts";
import { timeOf } from "./table_object.ts";

const SQL_TYPES: Record<string, string> = { INTEGER: "INT64", FLOAT: "FLOAT64", BOOLEAN: "BOOL" };
const KINDS: Record<string, string> = {
  TABLE: "table",
  VIEW: "view",
  MATERIALIZED_VIEW: "materialized view",
};
/** Tables whose names differ only in a date at the end are one source, named as in `events_*`. */
const SHARD = /(?<=.)\d{8}$/;

/** A table, or the shards of one from the oldest to the newest. */
interface Entry {
  name: string;
  tables: TableResource[];
}

const total = (key: "numRows" | "numBytes") => ({ tables }: Entry) =>
  tables[0].type === "TABLE"
    ? tables.reduce((sum, table) => sum + Number(table[key] ?? 0), 0)
    : undefined;
const ofShards = (value: (dates: string[]) => Data) => ({ name, tables }: Entry) =>
  name.endsWith("*")
    ? value(tables.map(({ tableReference }) => tableReference.tableId.slice(-8)))
    : undefined;

const STATISTICS: Record<
  string,
  [label: string, description: string, value: (entry: Entry) => Data | undefined]
> = {
  date_shards: [
    "# Date Shards",
    "How many tables it is divided into",
    ofShards((dates) => dates.length),
  ],
  date_shard_min: ["First Shard", "The date of its oldest table", ofShards((dates) => dates[0])],
  date_shard_max: [
    "Last Shard",
    "The date of its newest table",
    ofShards((dates) => dates.at(-1)!),
  ],
  num_rows: ["# Rows", "How many rows it holds, less those still streaming in", total("numRows")],
  num_bytes: ["Approximate Size", "Its logical size in bytes", total("numBytes")],
  partitioning_type: [
    "Partitioned By",
    "The column that divides it",
    ({ tables: [table] }) => (table.timePartitioning ?? table.rangePartitioning)?.field,
  ],
  clustering_fields: [
    "Clustered By",
    "The columns that sort it",
    ({ tables: [table] }) => table.clustering?.fields?.join(", "),
  ],
};

function sqlType({ type, mode, fields }: Field): string {
  const members = fields?.map((member) => `${member.name} ${sqlType(member)}`).join(", ");
  const single = members ? `STRUCT<${members}>` : SQL_TYPES[type] ?? type;
  return mode === "REPEATED" ? `ARRAY<${single}>` : single;
}

/** Returns each column, followed by its members under dotted names. */
function withMembers(fields: Field[] = [], prefix = ""): Field[] {
  return fields.flatMap((
    own,
  ) => [{ ...own, name: prefix + own.name }, ...withMembers(own.fields, `${prefix}${own.name}.`)]);
}

function rowsOf(entry: Entry): DataRecord[] {
  const { tableReference, type = "", description = null, schema } = entry.tables.at(-1)!;
  const statistics = Object.entries(STATISTICS).flatMap(([id, [label, description, read]]) => {
    const value = read(entry) ?? null;
    return Object.entries({ label, value, description, include: value !== null })
      .map(([part, data]) => [`stats:${id}:${part}`, data]);
  });
  return withMembers(schema?.fields).map((column, at) => ({
    table_database: tableReference.projectId,
    table_schema: tableReference.datasetId,
    table_name: entry.name,
    table_type: KINDS[type] ?? "external",
    table_comment: description,
    column_name: column.name,
    column_index: at + 1,
    column_type: sqlType(column),
    column_comment: column.description ?? null,
    ...Object.fromEntries(statistics),
  }));
}

function tablesIn(host: AdapterHost, project: string, dataset: string): TableReference[] {
  const [tables] = askDriver(host, "list", {
    paths: [[...datasetPath(project, dataset), "tables"]],
  });
  return (tables ?? []).map(({ tableReference }) => tableReference as TableReference);
}

/** Returns the tables that a name stands for. */
function shardsOf(host: AdapterHost, name: TableReference): TableReference[] {
  if (!name.tableId.endsWith("*")) return [name];
  return tablesIn(host, name.projectId, name.datasetId)
    .filter(({ tableId }) => tableId.replace(SHARD, "*") === name.tableId)
    .sort((a, b) => a.tableId < b.tableId ? -1 : 1);
}

function describe(host: AdapterHost, names: TableReference[]): Value {
  const groups = names.map((name) => shardsOf(host, name));
  const found = askDriver(host, "get", { paths: groups.flat().map(tablePath) });
  return toValue(groups.flatMap((group, at) => {
    const tables = found.splice(0, group.length).filter(Boolean) as TableResource[];
    return tables.length > 0 ? rowsOf({ name: names[at].tableId, tables }) : [];
  }));
}

/** BigQuery gives the present as the time of a wildcard, which would pass every check. */
function modifiedAt(host: AdapterHost, name: TableReference): Value {
  if (
    name.tableId.includes("*") && host.behavior?.bigquery_reject_wildcard_metadata_source_freshness
  ) {
    throw new SluiceError(
      "Runtime",
      `Cannot tell from metadata when "${name.tableId}" was loaded`,
      {
        hint: "Give the source a loaded_at_field or a loaded_at_query.",
      },
    );
  }
  const newest = shardsOf(host, name).at(-1) ?? name;
  return timeOf(readResource<TableResource>(host, tablePath(newest)).lastModifiedTime);
}

/** The methods behind the catalog and freshness. They call the API, so nothing is billed. */
export const CATALOG_METHODS: Methods = methodTable<AdapterHost>({
  "describe_tables(relations)": (host, relations: Value) =>
    describe(host, toList(relations).map((relation) => referenceOf(host, relation))),
  "describe_datasets(project, datasets)"(host, project: Value, datasets: Value) {
    const wanted = textList(datasets).map((name) => name.toLowerCase());
    const names = listSchemas(host, optionalText(project))
      .filter((dataset) => wanted.includes(dataset.toLowerCase()))
      .flatMap((dataset) => tablesIn(host, bare(project), dataset))
      .map((name) => ({ ...name, tableId: name.tableId.replace(SHARD, "*") }));
    return describe(host, [
      ...new Map(names.map((name) => [tablePath(name).join(), name])).values(),
    ]);
  },
  "last_modified(relations)"(host, relations: Value) {
    const rows = toList(relations).map((relation) =>
      [
        field(relation, "schema"),
        field(relation, "identifier"),
        modifiedAt(host, referenceOf(host, relation)),
        timeOf(Date.now()),
      ].map(toData)
    );
    return tableFromResult({
      columns: ["schema", "identifier", "last_modified", "snapshotted_at"],
      rows,
    });
  },
});
