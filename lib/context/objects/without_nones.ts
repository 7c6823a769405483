import { type Data, Dict, isRecord, toValue, type Value } from "../../python/mod.ts";

/** Fields that hold the user's own data, where None is a value like any other. */
const USER_DATA: ReadonlySet<string> = new Set([
  "meta",
  "kwargs",
  "unrendered_config",
  "config_call_dict",
  "grants",
  "quoting",
  "expected_rows",
  "given",
  "expect",
  "overrides",
]);

/** Converts a part of a resource, leaving out the fields that are None. */
export function withoutNones(data: Data): Value {
  if (Array.isArray(data)) return data.map(withoutNones);
  if (!isRecord(data)) return toValue(data);
  const dict = new Dict();
  for (const key in data) {
    const field = data[key];
    if (field === null || field === undefined) continue;
    dict.set(key, USER_DATA.has(key) ? toValue(field) : withoutNones(field));
  }
  return dict;
}
