import {
  type AdapterHost,
  type CachedRelation,
  executeSql,
  field,
  type Methods,
  optionalText,
  type Relation,
  runMacro,
} from "../../../adapters/template/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";
import {
  Dict,
  getItem,
  isTruthy,
  methodTable,
  toList,
  toStr,
  type Value,
  valueError,
} from "../../../python/mod.ts";
import { stringLiteral } from "../literals.ts";
import { ICEBERG_FORMAT, NATIVE_FORMAT } from "./catalogs.ts";

/** The codes of an object that does not exist, or that the role may not see. */
const MISSING = /\b(?:002043|002003)\b/;

/** With QUOTED_IDENTIFIERS_IGNORE_CASE, `show` names its columns in upper case. */
function cell(row: Value, name: string): string | null {
  return optionalText(getItem(row, name) ?? getItem(row, name.toUpperCase()));
}

const isYes = (row: Value, name: string) => /^y(es)?$/i.test(cell(row, name) ?? "");

/** Returns the names of a database's schemas. */
export function listSchemas(host: AdapterHost, database: string | null): string[] {
  return toList(runMacro(host, "list_schemas", { database })).map((row) => cell(row, "name")!);
}

function typeOf(row: Value): string {
  const kind = cell(row, "kind")?.toLowerCase();
  if (kind !== "table") return kind === "view" ? kind : "external";
  // An interactive table that refreshes itself is also marked as dynamic.
  if (isYes(row, "is_interactive")) return "interactive_table";
  return isYes(row, "is_dynamic") ? "dynamic_table" : kind;
}

function rowsOf(host: AdapterHost, macro: string, schema_relation: Relation): Value[] | null {
  try {
    return toList(runMacro(host, macro, { schema_relation }));
  } catch (error) {
    if (error instanceof SluiceError && MISSING.test(error.message)) return null;
    throw error;
  }
}

/** Returns the tables, views and functions of a schema, which need not exist. */
export function listRelations(host: AdapterHost, schema: Relation): CachedRelation[] {
  const objects = rowsOf(host, "list_relations_without_caching", schema);
  if (!objects) return [];
  const functions = rowsOf(host, "list_function_relations_without_caching", schema) ?? [];
  const nameOf = (row: Value, database: string) => ({
    database: cell(row, database),
    schema: cell(row, "schema_name"),
    identifier: cell(row, "name"),
  });
  return [
    ...objects.map((row) => ({
      ...nameOf(row, "database_name"),
      type: typeOf(row),
      extra: { table_format: isYes(row, "is_iceberg") ? ICEBERG_FORMAT : NATIVE_FORMAT },
    })),
    ...functions.filter((row) => !isYes(row, "is_builtin"))
      .map((row) => ({ ...nameOf(row, "catalog_name"), type: "function" })),
  ];
}

/** Returns what `show` says of one relation, by lower-case column name. */
function show(host: AdapterHost, kind: string, relation: Relation): Dict | undefined {
  const { identifier } = relation.asStored().fields;
  const pattern = stringLiteral(identifier ?? "");
  const sql = `show ${kind} like ${pattern} in schema ${relation.withoutIdentifier().render()}`;
  const { table } = executeSql(host, sql, { fetch: true });
  const names = toList(field(table, "column_names")).map((name) => toStr(name).toLowerCase());
  // The pattern ignores case, and its underscores match any character.
  const rows = table.rows.map((row) => new Dict(names.map((name, at) => [name, row[at]])));
  return rows.find((row) => row.get("name") === identifier);
}

function describe(host: AdapterHost, type: string, relation: Value, withTransient = false): Dict {
  const row = show(host, `${type.replace("_", " ")}s`, relation as Relation);
  if (!row) throw valueError(`Snowflake lists no ${type.replace("_", " ")} ${toStr(relation)}`);
  if (withTransient) {
    row.set("transient", show(host, "tables", relation as Relation)?.get("kind") === "TRANSIENT");
  }
  return Dict.of({ [type]: Dict.of({ rows: [row] }) });
}

/** The methods that read what `show` commands give. */
export const LISTING_METHODS: Methods = methodTable<AdapterHost>({
  "describe_dynamic_table(relation, include_transient?)": (host, relation: Value, transient) =>
    describe(host, "dynamic_table", relation, isTruthy(transient)),
  "describe_interactive_table(relation)": (host, relation: Value) =>
    describe(host, "interactive_table", relation),
  // Rows are read by name, so their pages need no common types.
  "normalize_show_objects_result(table)": (_host, table: Value) => table,
  "standardize_grants_dict(grants_table)"(_host, table: Value) {
    const revocable = toList(table).filter((row) =>
      cell(row, "privilege") !== "OWNERSHIP" &&
      !["SHARE", "DATABASE_ROLE"].includes(cell(row, "granted_to")!)
    );
    const byPrivilege = Map.groupBy(revocable, (row) => cell(row, "privilege"));
    return new Dict(
      Array.from(
        byPrivilege,
        ([name, rows]) => [name, rows.map((row) => cell(row, "grantee_name"))],
      ),
    );
  },
});
