import { dateData, type ResultColumn, timestampData } from "../../../adapters/mod.ts";
import { type Data, floatData, intData, tagged } from "../../../python/mod.ts";

/** One column of a result's manifest. The newest types have only a text. */
export interface ColumnInfo {
  name: string;
  type_name?: string;
  type_text?: string;
}

/** The API's names for types, where templates know them by another. */
const TYPE_NAMES: Readonly<Record<string, string>> = {
  byte: "tinyint",
  short: "smallint",
  long: "bigint",
  null: "void",
  timestamp_ntz: "timestamp",
};

const whole = (text: string): Data => intData(BigInt(text));
const fractional = (text: string): Data => floatData(Number(text));

/** Every value arrives as text, and those of other types stay so. Nested ones are JSON. */
const READERS: Readonly<Record<string, (text: string) => Data>> = {
  boolean: (text) => text === "true",
  tinyint: whole,
  smallint: whole,
  int: whole,
  bigint: whole,
  float: fractional,
  double: fractional,
  decimal: (text) => tagged("decimal", text),
  date: dateData,
  timestamp: (text) => timestampData(text.replace(/Z$/, "+00:00")),
  binary: (text) => `\\x${Uint8Array.fromBase64(text).toHex()}`,
};

/** Returns a column, with its type's bare name. */
export function columnOf({ name, type_name, type_text }: ColumnInfo): ResultColumn {
  const type = (/^\w+/.exec(type_name ?? type_text ?? "")?.[0] ?? "string").toLowerCase();
  return { name, type: TYPE_NAMES[type] ?? type };
}

/** Returns the value that a cell of that type stands for. */
export function valueOf(cell: string | null, type: string): Data {
  return cell !== null && Object.hasOwn(READERS, type) ? READERS[type](cell) : cell;
}
