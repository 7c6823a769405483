import {
  expectInt,
  methodTable,
  toStr,
  typeName,
  type Value,
  valueError,
} from "../../../python/mod.ts";
import { type ColumnType, Table } from "../../../tables/mod.ts";
import { quoteIdentifier, type SeedTypes } from "../../contract/dialect.ts";
import { type AdapterHost, ask, type Methods } from "../adapter_host.ts";
import { field, isAbsent, optionalText, textList } from "../arguments.ts";
import { expectRelation } from "../relation.ts";

type TypeChoice = (table: Table, column: number) => keyof SeedTypes;

const wholeNumber: TypeChoice = (table, column) => {
  const bits = table.integerBits(column);
  if (bits <= 64) return bits <= 32 ? "integer" : "bigInteger";
  return bits <= 128 ? "hugeInteger" : "unboundedInteger";
};

const TYPE_CHOICES: Record<ColumnType, TypeChoice> = {
  integer: wholeNumber,
  number: (table, column) => table.maxPrecision(column) > 0 ? "float" : wholeNumber(table, column),
  text: () => "text",
  boolean: () => "boolean",
  date: () => "date",
  datetime: () => "datetime",
};

function expectTable(value: Value): Table {
  if (value instanceof Table) return value;
  throw valueError(`agate_table must be a table, but it is of type ${typeName(value)}`);
}

/** The methods that type and load seeds. */
export const SEED_METHODS: Methods = methodTable<AdapterHost>({
  "convert_type(agate_table, col_idx)"({ dialect }, given: Value, index: Value) {
    const table = expectTable(given);
    const column = expectInt(index, "col_idx");
    const type = table.columnTypes[column];
    if (type === undefined) throw valueError(`The table has no column number ${column}`);
    return dialect.seedTypes[TYPE_CHOICES[type](table, column)];
  },
  "quote_seed_column(column, quote_config)"({ dialect }, column: Value, quote: Value) {
    if (typeof quote !== "boolean" && !isAbsent(quote)) {
      throw valueError(
        `"quote_columns" must be true or false, but it is of type ${typeName(quote)}`,
      );
    }
    return quote === false ? column : quoteIdentifier(toStr(column), dialect.quoteCharacter);
  },
  "load_seed_rows(relation, agate_table, column_names_sql, sniffed_text?)"(
    host,
    relation,
    given,
    names: Value,
    sniffed: Value = null,
  ) {
    const { seed } = expectTable(given);
    if (seed?.rowCount === 0) return 0;
    const into = { table: expectRelation(relation, "relation").render(), columns: toStr(names) };
    const reading = isAbsent(sniffed) ? {} : { sniffedText: textList(sniffed) };
    if (seed) return ask(host, "loadSeed", { ...into, seed: { ...seed, ...reading } });
    const rows = expectTable(given).rows.map((row) => row.map(optionalText));
    return ask(host, "loadRows", { ...into, rows });
  },
  "get_seed_file_path(model)": (_host, model: Value) =>
    `${toStr(field(model, "root_path"))}/${toStr(field(model, "original_file_path"))}`,
  // Bindings take dates and times as they are, so there is nothing to convert.
  "convert_datetimes_to_strs(table)": (_host, table: Value) => table,
});
