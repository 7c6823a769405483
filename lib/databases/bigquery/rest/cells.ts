import { Buffer } from "node:buffer";
import { dateData, timeData, timestampData } from "../../../adapters/mod.ts";
import {
  type Data,
  floatData,
  intData,
  jsonLoads,
  mappingData,
  tagged,
  toData,
} from "../../../python/mod.ts";
import type { Cell, Field, Row } from "./resources.ts";

const MICROS = 1_000_000n;
const INFINITIES: Record<string, number> = { inf: Infinity, "-inf": -Infinity };

/** A timestamp comes as microseconds since 1970. */
function timestamp(text: string): Data {
  const micros = BigInt(text);
  const fraction = (micros % MICROS + MICROS) % MICROS;
  const second = new Date(Number((micros - fraction) / 1000n)).toISOString().slice(0, 19);
  return timestampData(`${second}${fraction ? `.${`${fraction}`.padStart(6, "0")}` : ""}+00`);
}

/** A range comes as "[start, end)". */
function range(text: string, { rangeElementType }: Field): Data {
  const [start, end] = text.slice(1, -1).split(", ").map((bound) =>
    /^(UNBOUNDED|NULL)$/.test(bound)
      ? null
      : cellData(bound, { name: "", type: rangeElementType?.type ?? "STRING" })
  );
  return { start, end };
}

/** Strings, geographies and intervals stay the text that they come as. */
const READERS: Record<string, (text: string, field: Field) => Data> = {
  INTEGER: (text) => intData(BigInt(text)),
  FLOAT: (text) => floatData(INFINITIES[text] ?? Number(text)),
  NUMERIC: (text) => tagged("decimal", text),
  BIGNUMERIC: (text) => tagged("decimal", text),
  BOOLEAN: (text) => text.toLowerCase() === "true",
  BYTES: (text) => `\\x${Buffer.from(text, "base64").toString("hex")}`,
  DATE: dateData,
  TIME: timeData,
  DATETIME: (text) => timestampData(text),
  TIMESTAMP: timestamp,
  JSON: (text) => toData(jsonLoads(text)),
  RANGE: range,
};

/** The API's older names, which it gives in place of those of SQL. */
const API_TYPES: Record<string, string> = { INT64: "INTEGER", FLOAT64: "FLOAT", BOOL: "BOOLEAN" };

function cellData(cell: Cell, field: Field): Data {
  if (cell === null) return field.mode === "REPEATED" ? [] : null;
  if (Array.isArray(cell)) return cell.map(({ v }) => cellData(v, { ...field, mode: "NULLABLE" }));
  if (typeof cell === "object") {
    const members = field.fields ?? [];
    return mappingData(rowData(cell, members).map((value, at) => [members[at].name, value]));
  }
  const read = READERS[API_TYPES[field.type] ?? field.type];
  return read ? read(cell, field) : cell;
}

/** Returns a row's values, typed as Google's Python client gives them. */
export function rowData({ f: cells }: Row, fields: Field[]): Data[] {
  return fields.map((field, at) => cellData(cells[at].v ?? null, field));
}
