import type { Quoting } from "../../manifest/mod.ts";
import { type Data, type DataRecord, isRecord } from "../../python/mod.ts";
import { below, type Origin } from "../origin.ts";
import { type ColumnProperties, readColumns } from "./columns.ts";
import { type Entry, type EntryReader, fieldsOf } from "./entry_reader.ts";
import { readTests, type TestSpec } from "./test_spec.ts";

/** What a source says for all its tables, and a table for itself. A null switches a setting off. */
export interface SourceLevel {
  name: string;
  description?: string;
  meta?: Data;
  tags?: string[];
  config?: DataRecord;
  quoting?: Partial<Quoting>;
  freshness?: DataRecord | null;
  loaded_at_field?: string | null;
  loaded_at_query?: string;
  database?: string;
  schema?: string;
  origin: Origin;
}

export interface TableProperties extends SourceLevel {
  identifier?: string;
  external?: DataRecord;
  columns?: ColumnProperties[];
  tests?: TestSpec[];
}

export interface SourceProperties extends SourceLevel {
  /** The package whose source of this name the entry changes. */
  overrides?: string;
  loader?: string;
  unrendered_database?: string;
  unrendered_schema?: string;
  tables: TableProperties[];
}

const NULLABLE = ["freshness", "loaded_at_field"];

const EXTERNAL_DEFAULTS: DataRecord = {
  location: null,
  file_format: null,
  row_format: null,
  tbl_properties: null,
  partitions: null,
};

/** `written` is the entry before it was rendered. */
export function readSource(
  reader: EntryReader,
  { data, origin }: Entry,
  written: DataRecord,
): SourceProperties {
  const { dbname, tables, ...rest } = data;
  const source = fieldsOf<SourceLevel>({ database: dbname ?? null, ...rest }, NULLABLE);
  checkLoadedAt(reader, { ...source, origin });
  return {
    ...source,
    unrendered_database: written.database as string || undefined,
    unrendered_schema: written.schema as string || undefined,
    tables: ((tables ?? []) as DataRecord[]).map((table, at) =>
      readTable(reader, table, below(origin, "tables", at))
    ),
    origin,
  };
}

function readTable(reader: EntryReader, data: DataRecord, origin: Origin): TableProperties {
  // A table has no `database` and `schema` of its own, except through `sql_table_name`.
  const left = { columns: null, tests: null, data_tests: null, database: null, schema: null };
  const table = { ...fieldsOf<TableProperties>({ ...data, ...left }, NULLABLE), origin };
  checkLoadedAt(reader, table);
  const tests = readTests(reader, data, origin);
  if (tests) table.tests = tests;
  if (data.columns) table.columns = readColumns(reader, data, origin);
  if (isRecord(data.external)) table.external = { ...EXTERNAL_DEFAULTS, ...data.external };
  if (typeof data.sql_table_name !== "string") return table;
  const at = below(origin, "sql_table_name");
  if (table.identifier) reader.fail(at, '"sql_table_name" and "identifier" cannot both be given');
  return { ...table, ...splitTableName(reader, data.sql_table_name, at) };
}

const NAME_PART = /"((?:[^"]|"")+)"|([^".\s]+)/g;
const TABLE_NAME = new RegExp(`^(?:${NAME_PART.source})(?:\\.(?:${NAME_PART.source})){0,2}$`);

function splitTableName(
  reader: EntryReader,
  name: string,
  origin: Origin,
): Partial<TableProperties> {
  if (!TABLE_NAME.test(name)) {
    const hint = "Write table, schema.table or database.schema.table, with double quotes around " +
      "a part that holds a dot or a space.";
    reader.fail(origin, `"${name}" is not the name of a table`, hint);
  }
  const parts = [...name.matchAll(NAME_PART)]
    .map(([, quoted, bare]) => bare ?? quoted.replaceAll('""', '"'));
  const keys = ["database", "schema", "identifier"].slice(-parts.length);
  return Object.fromEntries(keys.map((key, at) => [key, parts[at]]));
}

function checkLoadedAt(reader: EntryReader, level: SourceLevel): void {
  const field = level.loaded_at_field ?? level.config?.loaded_at_field;
  if (field && (level.loaded_at_query ?? level.config?.loaded_at_query)) {
    reader.fail(level.origin, '"loaded_at_field" and "loaded_at_query" cannot both be given');
  }
}
