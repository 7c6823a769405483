import type { Buffer } from "node:buffer";
import type { HiveDriver } from "hive-driver";
import { dateData, type ResultColumn, timestampData } from "../../adapters/mod.ts";
import { type Data, floatData, intData, tagged } from "../../python/mod.ts";

type Schema = Awaited<ReturnType<HiveDriver["getResultSetMetadata"]>>["schema"];
type Page = Awaited<ReturnType<HiveDriver["fetchResults"]>>["results"];

/** One column of a page. A set bit in `nulls` marks a null. */
interface Cells {
  values: unknown[];
  nulls: Uint8Array;
}

/** The protocol's types, by number. */
const TYPE_NAMES = `boolean tinyint smallint int bigint float double string timestamp binary array
  map struct union user_defined decimal void date varchar char interval interval`.split(/\s+/);

/** Every other type arrives as the value that it is. Arrays, maps and structs are JSON text. */
const READERS: Record<string, (value: unknown) => Data> = {
  bigint(value) {
    const { buffer, offset } = value as { buffer: Buffer; offset: number };
    return intData(buffer.readBigInt64BE(offset));
  },
  float: (value) => floatData(value as number),
  double: (value) => floatData(value as number),
  decimal: (value) => tagged("decimal", value as string),
  date: (value) => dateData(value as string),
  timestamp: (value) => timestampData(value as string),
  binary: (value) => `\\x${(value as Buffer).toString("hex")}`,
};

/** Returns the columns of a result. */
export function columnsOf(schema: Schema): ResultColumn[] {
  return (schema?.columns ?? []).map(({ columnName, typeDesc }) => ({
    name: columnName,
    type: TYPE_NAMES[typeDesc.types[0].primitiveEntry?.type ?? -1] ?? "string",
  }));
}

/** Turns a page, which comes column by column, into rows. */
export function rowsOf(page: Page, columns: ResultColumn[]): Data[][] {
  const cells = (page?.columns ?? []).map((column, at): Data[] => {
    const { values, nulls } = Object.values(column).find(Boolean) as Cells;
    const read = READERS[columns[at].type] ?? ((value) => value as Data);
    return values.map((value, row) => nulls[row >> 3] & 1 << (row & 7) ? null : read(value));
  });
  return (cells[0] ?? []).map((_, row) => cells.map((column) => column[row]));
}
