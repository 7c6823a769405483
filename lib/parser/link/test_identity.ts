import {
  compareText,
  type Data,
  type DataRecord,
  entriesOf,
  isRecord,
  toRepr,
  toStr,
  toValue,
} from "../../python/mod.ts";
import { md5 } from "../hashes.ts";

/** Databases allow 63 characters, and a test's name becomes a table when failures are stored. */
const MAX_NAME_LENGTH = 63;

/** Returns the name that dbt gives a generic test, and a form of it that fits a table's name. */
export function generatedName(stem: string, kwargs: DataRecord): { full: string; short: string } {
  const parts = Object.keys(kwargs).filter((key) => key !== "model").sort().flatMap((key) => {
    const value = kwargs[key];
    return Array.isArray(value) ? value : entriesOf(value)?.map(([, item]) => item) ?? [value];
  });
  const full = `${stem}_${parts.map((part) => printed(part).replace(/\W+/g, "_")).join("__")}`;
  const short = full.length > MAX_NAME_LENGTH ? `${stem.slice(0, 30)}_${md5(full)}` : full;
  return { full, short };
}

/** Returns the last part of a generic test's unique id. */
export function testHash(name: string, metadata: DataRecord): string {
  return md5(name + canonical(metadata)).slice(-10);
}

/** Returns the code of a generic test: a call of its macro, and one of `config`. */
export function testCode(macro: string, config: DataRecord = {}): string {
  const settings = Object.entries(config).map(([key, value]) =>
    `${key}=${typeof value === "string" ? `"${value.replaceAll('"', '\\"')}"` : printed(value)}`
  );
  const call = `{{ ${macro}(**_dbt_generic_test_kwargs) }}`;
  return settings.length === 0 ? call : `${call}{{ config(${settings.join(",")}) }}`;
}

/** Python's text for the data once its keys are sorted and every other value is made a string. */
function canonical(data: Data): string {
  if (typeof data === "string") return quoted(data);
  if (data === null) return "'None'";
  if (Array.isArray(data)) return `[${data.map(canonical).join(", ")}]`;
  if (isRecord(data)) {
    const keys = Object.keys(data).sort();
    return `{${keys.map((key) => `${quoted(key)}: ${canonical(data[key])}`).join(", ")}}`;
  }
  const pairs = entriesOf(data)?.toSorted(([left], [right]) =>
    typeof left === "number" ? left - Number(right) : compareText(`${left}`, `${right}`)
  );
  const members = pairs?.map(([key, item]) => `${toRepr(toValue(key))}: ${canonical(item)}`);
  return members ? `{${members.join(", ")}}` : quoted(printed(data));
}

/** `repr` of a string. Thousands of tests have only printable ASCII, which needs no escapes. */
function quoted(text: string): string {
  if (/[^ !#-[\]-~]/.test(text)) return toRepr(text);
  return text.includes("'") ? `"${text}"` : `'${text}'`;
}

function printed(data: Data): string {
  return typeof data === "string" ? data : toStr(toValue(data));
}
