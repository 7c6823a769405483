import { type Data, type DataRecord, isRecord } from "../../python/mod.ts";

/** An adapter's other names for keys, each with the usual name. */
export type Aliases = Readonly<Record<string, string>>;

/** Returns a mapping with each of its own keys under the usual name. */
export function withUsualKeys(mapping: DataRecord, aliases?: Aliases): DataRecord {
  if (!aliases) return mapping;
  const usual = (key: string) => Object.hasOwn(aliases, key) ? aliases[key] : key;
  return Object.fromEntries(Object.entries(mapping).map(([key, value]) => [usual(key), value]));
}

/** Does the same at every depth, as dbt does for sources, even within `meta`. */
export function withUsualKeysThroughout(data: Data, aliases?: Aliases): Data {
  if (!aliases) return data;
  const within = (item: Data) => withUsualKeysThroughout(item, aliases);
  if (Array.isArray(data)) return data.map(within);
  if (!isRecord(data)) return data;
  const entries = Object.entries(withUsualKeys(data, aliases));
  return Object.fromEntries(entries.map(([key, value]) => [key, within(value)]));
}
