import { SluiceError } from "../../errors/mod.ts";
import { compileTemplate, hasJinja, type Scope } from "../../jinja/mod.ts";
import { type Data, type DataRecord, isTagged, toData } from "../../python/mod.ts";
import { keyText } from "../yaml/compose.ts";
import type { KeyPath, PlaceOf } from "../yaml/parse_yaml.ts";

/**
 * Returns a copy of YAML data with its text rendered natively and its dates as ISO text.
 * `shouldRender` is asked only about values that would change, and must not keep the key path.
 */
export function renderData(
  data: Data,
  scope: Scope,
  shouldRender: (keyPath: KeyPath) => boolean = () => true,
  placeOf?: PlaceOf,
): Data {
  return mapScalars(data, (scalar, keyPath) => {
    if (typeof scalar !== "string") {
      const isDate = isTagged(scalar) && scalar.$py.startsWith("date");
      return isDate && shouldRender(keyPath) ? scalar.value : scalar;
    }
    if (hasJinja(scalar)) {
      return shouldRender(keyPath) ? renderScalar(scalar, scope, keyPath, placeOf) : scalar;
    }
    // Jinja drops one final line end, even from text that has nothing to render.
    return scalar.endsWith("\n") && shouldRender(keyPath) ? scalar.slice(0, -1) : scalar;
  });
}

/** Returns a copy of the data in which `change` has replaced everything but lists and mappings. */
export function mapScalars(data: Data, change: (scalar: Data, keyPath: KeyPath) => Data): Data {
  const keyPath: (string | number)[] = [];
  const below = (item: Data, key: string | number): Data => {
    keyPath.push(key);
    const result = visit(item);
    keyPath.pop();
    return result;
  };
  const visit = (item: Data): Data => {
    if (typeof item !== "object" || item === null) return change(item, keyPath);
    if (Array.isArray(item)) return item.map(below);
    if (isTagged(item)) {
      if (item.$py !== "dict") return change(item, keyPath);
      return { $py: "dict", value: item.value.map(([k, value]) => [k, below(value, keyText(k))]) };
    }
    const record: DataRecord = {};
    for (const key in item) record[key] = below(item[key], key);
    return record;
  };
  return visit(data);
}

/** Renders the text at `keyPath`. An error points at the value in its YAML file. */
function renderScalar(
  text: string,
  scope: Scope,
  keyPath: KeyPath,
  placeOf?: PlaceOf,
): Data {
  try {
    return toData(compileTemplate({ path: "", text }).renderNative(scope));
  } catch (thrown) {
    if (thrown instanceof SluiceError) thrown.report.place = placeOf?.(keyPath, "value");
    throw thrown;
  }
}
