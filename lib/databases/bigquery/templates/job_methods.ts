import { responseObject } from "../../../adapters/mod.ts";
import {
  type AdapterHost,
  COMMON_METHODS,
  executeSql,
  type Methods,
  optionalText,
} from "../../../adapters/template/mod.ts";
import {
  type DataRecord,
  getItem,
  jsonLoads,
  type Kwargs,
  methodTable,
  NO_KWARGS,
  pairsOf,
  toData,
  toStr,
  untag,
  type Value,
  valueError,
} from "../../../python/mod.ts";
import { Table, tableFromResult } from "../../../tables/mod.ts";
import { escapeText } from "../literals.ts";
import { tablePath } from "../rest/resources.ts";
import { askDriver, referenceOf, referenceTo } from "./driver_calls.ts";
import { jobSettings } from "./job_settings.ts";

/** Turns the keywords of Python's `LoadJobConfig` into the API's names. */
function loadSettings(given: Iterable<[Value, Value]>): DataRecord {
  return Object.fromEntries(Array.from(given, ([key, value]) => {
    const name = toStr(key).replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
    if (name !== "schema") {
      return [name === "quoteCharacter" ? "quote" : name, untag(toData(value))];
    }
    const fields = toData(value);
    return [name, { fields: typeof fields === "string" ? toData(jsonLoads(fields)) : fields }];
  }));
}

/** The methods that load files and run jobs other than plain queries. */
export const JOB_METHODS: Methods = methodTable<AdapterHost>({
  "load_dataframe(database, schema, table_name, agate_table, column_override, field_delimiter)"(
    host,
    database: Value,
    schema: Value,
    name: Value,
    table: Value,
    types: Value,
    delimiter: Value,
  ) {
    if (!(table instanceof Table) || !table.seed) {
      throw valueError(
        "load_dataframe() takes the table of a seed",
        "Pass the result of load_agate_table().",
      );
    }
    const fields = table.seed.columns.map((column, at) => {
      const type = getItem(types, column.name) ??
        COMMON_METHODS.get("convert_type")!(host, [table, at], NO_KWARGS);
      return { name: column.name, type: toStr(type).toUpperCase() };
    });
    const destinationTable = referenceTo(host, database, schema, name);
    askDriver(host, "load", {
      load: { destinationTable, schema: { fields }, writeDisposition: "WRITE_TRUNCATE" },
      file: { seed: table.seed, delimiter: optionalText(delimiter) ?? "," },
      settings: jobSettings(host),
    });
    return null;
  },
  "upload_file(local_file_path, database, table_schema, table_name, **kwargs)"(
    host,
    file: Value,
    database: Value,
    schema: Value,
    name: Value,
    kwargs: Kwargs,
  ) {
    const settings = loadSettings(kwargs.has("kwargs") ? pairsOf(kwargs.get("kwargs")!) : kwargs);
    const load = { ...settings, destinationTable: referenceTo(host, database, schema, name) };
    askDriver(host, "load", { load, file: toStr(file), settings: jobSettings(host) });
    return null;
  },
  "update_table_description(database, schema, identifier, description)"(
    host,
    database: Value,
    schema: Value,
    name: Value,
    text: Value,
  ) {
    const path = tablePath(referenceTo(host, database, schema, name));
    askDriver(host, "patch", { path, body: { description: optionalText(text) } });
    return null;
  },
  "validate_sql(sql)": (host, sql: Value) =>
    responseObject(
      askDriver(host, "dryRun", { sql: host.comment(toStr(sql)), settings: jobSettings(host) }),
    ),
  "get_partitions_metadata(table)"(host, relation: Value) {
    const { projectId, datasetId, tableId } = referenceOf(host, relation);
    if (host.behavior?.bigquery_use_standard_sql_for_partitions !== false) {
      const sql =
        `select partition_id from \`${projectId}.${datasetId}.INFORMATION_SCHEMA.PARTITIONS\`
        where table_name = '${escapeText(tableId)}'`;
      return executeSql(host, sql, { fetch: true }).table;
    }
    const sql = host.comment(
      `select * from [${projectId}:${datasetId}.${tableId}$__PARTITIONS_SUMMARY__]`,
    );
    const { columns, rows } = askDriver(host, "legacyQuery", { sql, settings: jobSettings(host) });
    return tableFromResult({ columns: columns.map(({ name }) => name), rows });
  },
  "escape_sql_string(value)": (_host, value: Value) => escapeText(toStr(value)),
});
