import { quoteString } from "../../../adapters/mod.ts";
import {
  type AdapterHost,
  ask,
  field,
  type Methods,
  optionalText,
  partsObject,
} from "../../../adapters/template/mod.ts";
import { isTruthy, methodTable, toStr, Tuple, type Value } from "../../../python/mod.ts";

/** What one of DuckDB's own databases can do. */
const NATIVE: Record<string, boolean> = {
  supports_rename: true,
  supports_drop_cascade: true,
  supports_transactions: true,
  supports_foreign_keys: true,
  rebuild_indexes_on_alter: true,
};

function can({ dialect: { catalogs } }: AdapterHost, database: Value, ability: string): boolean {
  const name = optionalText(database)?.toLowerCase() ?? "";
  return (Object.hasOwn(catalogs, name) ? catalogs[name][ability] : undefined) ??
    NATIVE[ability] ?? false;
}

const ofRelation = (ability: string) => (host: AdapterHost, relation: Value) =>
  can(host, field(relation, "database"), ability);

interface Key {
  table: string;
  type: string;
  referenced: string;
}

/** Returns the key constraints of every table in a relation's schema. */
function keysBeside(host: AdapterHost, relation: Value, when: "now" | "at first"): Key[] {
  if (!can(host, field(relation, "database"), "supports_foreign_keys")) return [];
  const part = (name: string) => quoteString(toStr(field(relation, name)).toLowerCase());
  const sql = `select distinct table_name, constraint_type, referenced_table
    from duckdb_constraints()
    where lower(database_name) = ${part("database")} and lower(schema_name) = ${part("schema")}
      and constraint_type in ('PRIMARY KEY', 'UNIQUE', 'FOREIGN KEY')
    order by all`;
  const { rows } = when === "now"
    ? ask(host, "execute", { sql: host.comment(sql), begin: false, fetch: true })
    : ask(host, "queryOnce", { key: sql, sql: host.comment(sql) });
  return rows.map(([table, type, referenced]) => ({
    table: String(table),
    type: String(type).toLowerCase().replace(" ", "_"),
    referenced: String(referenced ?? ""),
  }));
}

const same = (a: string, b: string) => a.toLowerCase() === b.toLowerCase();

/** Returns `(table, depth, referenced table)` for each foreign key that leads to the relation. */
function foreignKeyDependents(host: AdapterHost, relation: Value): Value {
  const keys = keysBeside(host, relation, "now")
    .filter(({ type, table, referenced }) => type === "foreign_key" && !same(table, referenced));
  const depths = new Map<string, number>();
  // A foreign key can only name a table that already exists, so the walk meets no cycle.
  let level = [toStr(field(relation, "identifier"))];
  for (let depth = 1; level.length > 0; depth++) {
    const above = level;
    const below = keys.filter((key) => above.some((name) => same(name, key.referenced)));
    level = below.map((key) => key.table);
    for (const table of level) depths.set(table, depth);
  }
  const depthOf = (key: Key) => depths.get(key.table) ?? 0;
  return keys.filter(depthOf).sort((a, b) => depthOf(b) - depthOf(a))
    .map((key) => new Tuple([key.table, depthOf(key), key.referenced]));
}

/** The methods that tell what each of DuckDB's attached databases can do and holds. */
export const CATALOG_METHODS: Methods = methodTable<AdapterHost>({
  "is_ducklake(relation)": ofRelation("is_ducklake"),
  "catalog_supports_rename(relation)": ofRelation("supports_rename"),
  "catalog_supports_drop_cascade(relation)": ofRelation("supports_drop_cascade"),
  "catalog_supports_transactions(relation)": ofRelation("supports_transactions"),
  "catalog_rebuilds_indexes_on_alter(relation)": ofRelation("rebuild_indexes_on_alter"),
  "catalog_supports_native_partitioned_by(relation)": ofRelation("native_partitioned_by"),
  "uses_remote_temp_schema(relation)": ofRelation("uses_remote_temp_schema"),
  "catalog_supports_foreign_keys(database)": (host, database: Value) =>
    isTruthy(database) && can(host, database, "supports_foreign_keys"),
  // Only versions of DuckDB older than the one in Sluice need them.
  "use_ducklake_table_workarounds(relation)": () => false,
  "get_temp_relation_path(model, batch_id?)"(_host, model: Value, batch: Value = "") {
    const parts = [field(model, "identifier"), "dbt_tmp", batch];
    return partsObject("Path", {
      database: field(model, "database"),
      schema: "dbt_temp",
      identifier: parts.filter(isTruthy).map(toStr).join("__"),
    });
  },
  "foreign_key_dependents(relation)": foreignKeyDependents,
  "existing_key_constraint_types(relation)"(host, relation: Value) {
    const name = toStr(field(relation, "identifier"));
    // Every model asks before it is built, and reading the keys takes a scan of all tables.
    const own = keysBeside(host, relation, "at first").filter(({ table }) => same(table, name));
    return [...new Set(own.map(({ type }) => type))];
  },
});
