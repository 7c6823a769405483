import { type Value, valueError } from "../object.ts";
import { toAscii, toRepr, toStr } from "../repr.ts";
import { formatValue } from "./format_value.ts";

const TOKEN = /\{\{|\}\}|\{((?:[^{}]|\{[^{}]*\})*)\}|[{}]/g;
const FIELD = /^([^.[!:]*)((?:\.[^.[!:]+|\[[^\]]+\])*)(?:!([rsa]))?(?::(.*))?$/s;
const STEP = /\.([^.[]+)|\[([^\]]+)\]/g;
const CONVERSIONS: Record<string, (value: Value) => string> = { r: toRepr, s: toStr, a: toAscii };

/** How a field follows `.name` and `[key]`. */
export interface MemberLookUp {
  attribute(value: Value, name: string): Value;
  item(value: Value, key: Value): Value;
}

/** Python's `str.format`. `named` looks a keyword argument up. */
export function braceFormat(
  template: string,
  args: readonly Value[],
  named: (name: string) => Value | undefined,
  lookUp: MemberLookUp,
): string {
  let automatic = 0;
  let numbered = false;

  function argument(name: string): Value {
    const isIndex = /^\d+$/.test(name);
    numbered ||= isIndex;
    const index = name === "" ? automatic++ : Number(name);
    if (numbered && automatic > 0) {
      throw valueError('A format string cannot mix "{}" with numbered fields such as "{0}"');
    }
    const value = isIndex || name === "" ? args[index] : named(name);
    if (value !== undefined) return value;
    throw valueError(`format() got no value for the field "{${name || index}}"`);
  }

  function expand(text: string): string {
    return text.replace(TOKEN, (token: string, field: string | undefined) => {
      if (token === "{{" || token === "}}") return token[0];
      const parts = field === undefined ? null : FIELD.exec(field);
      if (!parts) {
        throw valueError(
          `Cannot read "${token}" in the format string`,
          "Write a literal brace twice.",
        );
      }
      const [, name, steps, conversion, spec = ""] = parts;
      let value = argument(name);
      for (const [, attribute, key] of steps.matchAll(STEP)) {
        value = attribute === undefined
          ? lookUp.item(value, /^\d+$/.test(key) ? Number(key) : key)
          : lookUp.attribute(value, attribute);
      }
      return formatValue(conversion ? CONVERSIONS[conversion](value) : value, expand(spec));
    });
  }

  return expand(template);
}
