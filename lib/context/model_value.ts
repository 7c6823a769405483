import {
  callMethod,
  type Data,
  Dict,
  getItem,
  isRecord,
  toValue,
  type Value,
} from "../python/mod.ts";
import type { NodeScope } from "./node_scope.ts";

/** Fields that hold the user's own data, where None is a value like any other. */
const USER_DATA: ReadonlySet<string> = new Set([
  "meta",
  "kwargs",
  "unrendered_config",
  "grants",
  "quoting",
  "expected_rows",
  "given",
  "expect",
  "overrides",
]);

/** Converts a resource, or a part of one, leaving out Sluice's own fields and those that are None. */
export function withoutNones(data: Data): Value {
  if (Array.isArray(data)) return data.map(withoutNones);
  if (!isRecord(data)) return toValue(data);
  const dict = new Dict();
  for (const key in data) {
    const field = data[key];
    if (field === null || field === undefined || key[0] === "_") continue;
    dict.set(key, USER_DATA.has(key) ? toValue(field) : withoutNones(field));
  }
  return dict;
}

/** Returns the `model` variable. */
export function modelValue(scope: NodeScope): Value {
  const { node } = scope;
  const model = withoutNones(node as unknown as Data) as Dict;
  if (node.compiled_code !== undefined) model.set("compiled_sql", node.compiled_code);
  const columns = model.get("columns");
  const aliasesTypes = getItem(model.get("contract") ?? null, "alias_types") === true;
  for (const column of aliasesTypes && columns instanceof Dict ? columns.values() : []) {
    const type = getItem(column, "data_type");
    if (type === undefined) continue;
    const translated = callMethod(scope.builtIn("column")!, "translate_type", [type]);
    (column as Dict).set("data_type", translated);
  }
  return model;
}
