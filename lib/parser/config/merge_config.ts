import { SluiceError } from "../../errors/mod.ts";
import {
  type Data,
  type DataRecord,
  entriesOf,
  isRecord,
  mappingData,
  toJson,
} from "../../python/mod.ts";

/** Combines an inherited value with a more specific one. A key without a rule is replaced. */
export type MergeRule = (inherited: Data, given: Data, key: string) => Data;
export type MergeRules = ReadonlyMap<string, MergeRule>;

export function asList(value: Data): Data[] {
  return Array.isArray(value) ? value : value === null ? [] : [value];
}

export const append: MergeRule = (inherited, given) => [...asList(inherited), ...asList(given)];

export const update: MergeRule = (inherited, given, key) => {
  if (isRecord(inherited) && isRecord(given)) return { ...inherited, ...given };
  return mappingData([...new Map([...pairsOf(inherited, key), ...pairsOf(given, key)])]);
};

/** `+select` adds to the inherited grantees, and `select` replaces them. */
export const mergeGrants: MergeRule = (inherited, given, key) => {
  const grants = new Map(pairsOf(inherited, key).map(([name, to]) => [`${name}`, asList(to)]));
  for (const [name, to] of pairsOf(given, key)) {
    const privilege = `${name}`.replace(/^\++/, "");
    const kept = privilege === name ? [] : grants.get(privilege) ?? [];
    grants.set(privilege, [...kept, ...asList(to)]);
  }
  return Object.fromEntries(grants);
};

/** Between two calls the `+` stays, because it must still add to what the project grants. */
const mergeGrantCalls: MergeRule = (inherited, given, key) => {
  const grants = new Map(pairsOf(inherited, key).map(([name, to]) => [`${name}`, asList(to)]));
  for (const [name, to] of pairsOf(given, key)) {
    const kept = `${name}`.startsWith("+") ? grants.get(`${name}`) ?? [] : [];
    grants.set(`${name}`, [...kept, ...asList(to)]);
  }
  return Object.fromEntries(grants);
};

const CALL_RULES: MergeRules = new Map([
  ...["pre-hook", "post-hook", "tags", "packages"].map((key) => [key, append] as const),
  ...["quoting", "column_types", "meta", "docs", "contract", "snapshot_meta_column_names"]
    .map((key) => [key, update] as const),
  ["grants", mergeGrantCalls],
]);

/** Folds a file's `config()` calls into one. A first call is kept exactly as it is written. */
export function mergeCalls(calls: readonly DataRecord[]): DataRecord | undefined {
  if (calls.length < 2) return calls[0];
  const merged = { ...calls[0] };
  for (const call of calls.slice(1)) {
    for (const [key, value] of Object.entries(call)) {
      const rule = CALL_RULES.get(key);
      merged[key] = rule ? rule(merged[key] ?? null, value, key) : value;
    }
  }
  return merged;
}

/** Merges mappings at every depth. Lists are joined with the more specific items first. */
export function deepMerge(inherited: DataRecord, given: DataRecord): DataRecord {
  const merged = { ...inherited };
  for (const [key, value] of Object.entries(given)) {
    const old = merged[key];
    if (isRecord(old) && isRecord(value)) merged[key] = deepMerge(old, value);
    else if (Array.isArray(value)) merged[key] = [...value, ...asList(old ?? null)];
    else merged[key] = value;
  }
  return merged;
}

function pairsOf(value: Data, key: string): [Data, Data][] {
  const pairs = value === null ? [] : entriesOf(value);
  if (pairs) return pairs;
  throw new SluiceError("Parsing", `Config "${key}" must be a mapping, but is ${toJson(value)}`);
}
