import {
  callMethod,
  type Data,
  type DataRecord,
  Dict,
  entriesOf,
  getItem,
  isRecord,
  mappingData,
  toValue,
  type Value,
} from "../python/mod.ts";
import type { NodeScope } from "./node_scope.ts";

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

/** Converts a resource, leaving out Sluice's own fields and those that are None. */
function resourceValue(resource: DataRecord): Dict {
  const fields = Object.entries(resource).filter(([key]) => key[0] !== "_" && key !== "columns");
  const dict = withoutNones(Object.fromEntries(fields)) as Dict;
  const columns = entriesOf(columnsInOrder(resource));
  if (!columns) return dict;
  return dict.set("columns", new Dict(columns.map(([name, it]) => [`${name}`, withoutNones(it)])));
}

/** Returns a resource's `columns` as a mapping that keeps the order in which they are written. */
export function columnsInOrder({ columns, _column_order: order }: DataRecord): Data {
  if (!order || !isRecord(columns)) return columns;
  const names = new Set([...order as string[], ...Object.keys(columns)]);
  return mappingData(Array.from(names, (name) => [name, columns[name]]));
}

/** Returns the `model` variable. */
export function modelValue(scope: NodeScope): Value {
  const { node } = scope;
  const model = resourceValue(node as unknown as DataRecord);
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
