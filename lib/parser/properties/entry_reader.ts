import type { BehaviorFlags, Flags } from "../../flags/mod.ts";
import type { Data, DataRecord } from "../../python/mod.ts";
import type { Origin } from "../origin.ts";

/** What the readers of entries need from the file that is being read. */
export interface EntryReader {
  flags: BehaviorFlags & Pick<Flags, "dbt_version">;
  /** Renders one value as the file's other values were. */
  render(text: string, origin: Origin): Data;
  warn(name: string, message: string, origin: Origin): void;
  fail(origin: Origin, message: string, hint?: string): never;
}

/** An entry whose shape has been checked. */
export interface Entry<Fields = DataRecord> {
  data: Fields;
  origin: Origin;
}

/** Gives checked data its type. A null counts as a key that is left out, except those in `keep`. */
export function fieldsOf<Fields>(data: DataRecord, keep: readonly string[] = []): Fields {
  const fields: DataRecord = {};
  for (const key in data) if (data[key] !== null || keep.includes(key)) fields[key] = data[key];
  return fields as Fields;
}
