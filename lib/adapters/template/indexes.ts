import {
  defineFunction,
  Dict,
  isMapping,
  isTruthy,
  Namespace,
  PySet,
  toList,
  toRepr,
  toStr,
  type Value,
  valueError,
} from "../../python/mod.ts";
import { field, isAbsent, optionalText, textList } from "./arguments.ts";

const EXAMPLE = "Write each index as {'columns': ['a', 'b'], 'unique': true, 'type': 'btree'}.";

/** The test that each key of an index must pass. */
const KEYS = new Map<Value, (value: Value) => boolean>([
  ["columns", (value: Value) => Array.isArray(value) && value.every((c) => typeof c === "string")],
  ["unique", (value: Value) => typeof value === "boolean"],
  ["type", (value: Value) => value === null || typeof value === "string"],
]);

/** Checks one entry of the `indexes` config, for `adapter.parse_index`. */
export function parseIndex(raw: Value): Value {
  if (raw === null) return null;
  const refuse = (reason: string) =>
    valueError(`Cannot read the index ${toRepr(raw)}: ${reason}`, EXAMPLE);
  if (!isMapping(raw)) throw refuse("it is not a mapping");
  for (const [key, value] of raw.entries()) {
    const test = KEYS.get(key);
    if (!test) throw refuse(`${toRepr(key)} is not a setting of indexes`);
    if (!test(value)) throw refuse(`${toRepr(key)} has the wrong type`);
  }
  if (field(raw, "columns") === null) throw refuse('it has no "columns"');
  return new Namespace("IndexConfig", {
    columns: field(raw, "columns"),
    unique: isTruthy(field(raw, "unique")),
    type: field(raw, "type"),
    // Always a new name: the table being replaced still holds the index of the last run.
    render: defineFunction(
      "render",
      ["relation"],
      () => crypto.randomUUID().replaceAll("-", ""),
    ),
  });
}

interface Index {
  name: Value;
  columns: string[];
  unique: boolean;
  method: string;
}

function identity({ columns, unique, method }: Index): string {
  return JSON.stringify([columns.map((name) => name.toLowerCase()).sort(), unique, method]);
}

function change(action: "drop" | "create", { name, columns, unique, method }: Index): Value {
  return new Namespace("IndexConfigChange", {
    action,
    requires_full_refresh: false,
    context: new Namespace("IndexConfig", {
      name,
      column_names: new PySet(columns),
      unique,
      method,
      as_node_config: Dict.of({ columns, unique, type: method }),
    }),
  });
}

/** Returns the changes that turn a materialized view's indexes into the configured ones, or None. */
export function indexChanges(existingRows: Value, configured: Value): Value {
  const existing = (isAbsent(existingRows) ? [] : toList(existingRows)).map((row): Index => ({
    name: field(row, "name"),
    columns: toStr(field(row, "column_names")).split(","),
    unique: isTruthy(field(row, "unique")),
    method: optionalText(field(row, "method")) ?? "btree",
  }));
  const wanted = (isAbsent(configured) ? [] : toList(configured)).map((entry): Index => ({
    name: null,
    columns: textList(field(entry, "columns")),
    unique: isTruthy(field(entry, "unique")),
    method: optionalText(field(entry, "type")) ?? "btree",
  }));
  const without = (indexes: Index[], others: Index[]) =>
    indexes.filter((index) => !others.some((other) => identity(other) === identity(index)));
  const indexes = [
    ...without(existing, wanted).map((index) => change("drop", index)),
    ...without(wanted, existing).map((index) => change("create", index)),
  ];
  if (indexes.length === 0) return null;
  return new Namespace("ConfigChanges", {
    indexes,
    has_changes: true,
    requires_full_refresh: false,
  });
}
