import {
  type Data,
  Decimal,
  Dict,
  Float,
  jsonDumps,
  PyDate,
  PyDateTime,
  toFloat,
  toStr,
  toValue,
  type Value,
} from "../python/mod.ts";
import { uniqueNames } from "./column_names.ts";
import { type ColumnType, typeColumn } from "./column_type.ts";
import type { SeedInfo, SeedRow } from "./seed_info.ts";
import { type Printer, Table } from "./table.ts";

/** A query's result as plain data. */
export interface TableData {
  columns: readonly string[];
  rows: Iterable<readonly Data[]>;
}

/** Arrays and JSON reach templates as JSON text. */
function cellValue(cell: Data): Value {
  const value = toValue(cell);
  if (!Array.isArray(value) && !(value instanceof Dict)) return value;
  return jsonDumps(value, {
    fallback: (object) => {
      if (object instanceof Decimal) return new Float(toFloat(object));
      return object instanceof PyDateTime ? object.isoformat() : toStr(object);
    },
  });
}

/** Builds the table that a template gets for a query. `print` serves `print_table` and its kin. */
export function tableFromResult({ columns, rows }: TableData, print?: Printer): Table {
  const cells = Array.from(rows, (row) => row.map(cellValue));
  const columnTypes = columns.map((_, index) => {
    const { type, values } = typeColumn(cells.map((row) => row[index]));
    cells.forEach((row, at) => row[index] = values[at]);
    return type;
  });
  return new Table({ columnNames: uniqueNames(columns), columnTypes, rows: cells, print });
}

/** The table of a statement whose rows were not fetched. */
export function emptyTable(print?: Printer): Table {
  return new Table({ columnNames: [], columnTypes: [], rows: [], print });
}

const SEED_CELLS: Record<ColumnType, (text: string) => Value> = {
  integer: Number,
  number: (text) => Decimal.parse(text),
  date: (text) => PyDate.fromIso(text),
  datetime: (text) => PyDateTime.fromIso(text),
  boolean: (text) => text === "true",
  text: (text) => text,
};

/** Builds a seed's table. `loadRows` is called only if a template looks at a value. */
export function seedTable(seed: SeedInfo, loadRows: () => SeedRow[], print?: Printer): Table {
  const columnTypes = seed.columns.map(({ type }) => type);
  const convert = (row: SeedRow): Value[] =>
    row.map((cell, index) => cell === null ? null : SEED_CELLS[columnTypes[index]](cell));
  return new Table({
    columnNames: seed.columns.map(({ name }) => name),
    columnTypes,
    rows: () => loadRows().map(convert),
    seed,
    print,
  });
}
