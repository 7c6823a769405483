import { Dict, Float, isInt, negate, Tuple, type Value } from "../../python/mod.ts";
import type { Expression } from "../syntax/ast.ts";

/** Returns the value of an expression made only of literals, or `undefined` for any other. */
export function literalValue(node: Expression): Value | undefined {
  switch (node.kind) {
    case "literal":
      return node.value;
    case "float":
      return new Float(node.value);
    case "list":
      return literalValues(node.items);
    case "tuple": {
      const items = literalValues(node.items);
      return items && new Tuple(items);
    }
    case "dict": {
      const keys = literalValues(node.entries.map(({ key }) => key));
      const values = literalValues(node.entries.map(({ value }) => value));
      if (!keys?.every(isHashable) || !values) return undefined;
      return new Dict(keys.map((key, at) => [key, values[at]]));
    }
    case "unary": {
      const operand = literalValue(node.operand);
      if (node.operator === "not" || !(isInt(operand) || operand instanceof Float)) {
        return undefined;
      }
      return node.operator === "-" ? negate(operand) : operand;
    }
    default:
      return undefined;
  }
}

function literalValues(nodes: readonly Expression[]): Value[] | undefined {
  const values = nodes.map(literalValue);
  return values.every((value) => value !== undefined) ? values : undefined;
}

function isHashable(value: Value): boolean {
  if (value instanceof Tuple) return value.items.every(isHashable);
  return !Array.isArray(value) && !(value instanceof Dict);
}
