import { CONVERSIONS } from "../runtime/native.ts";
import type { Expression } from "../syntax/ast.ts";
import { walk } from "../syntax/walk.ts";
import type { Frame } from "./frame.ts";

// dbt's native markers are subclasses of str. Here they are plain strings, so the compiler tells
// them apart by the expression that they come from.

const PASSING_FILTERS: ReadonlySet<string> = new Set(["default", "d", "string"]);
const RUN_TIME_FILTERS: ReadonlySet<string> = new Set(
  ["map", "select", "reject", "selectattr", "rejectattr", "random", ...CONVERSIONS.keys()],
);

/** Whether an expression may give what `as_bool` or one of its kin returned. */
export function mayBeMarked(node: Expression, frame: Frame): boolean {
  const check = (part: Expression | null) => part !== null && mayBeMarked(part, frame);
  switch (node.kind) {
    case "filter":
      return CONVERSIONS.has(node.filter.name) ||
        (PASSING_FILTERS.has(node.filter.name) && [node.value, ...node.filter.args].some(check));
    case "conditional":
      return check(node.value) || check(node.otherwise);
    case "logical":
      return check(node.left) || check(node.right);
    case "attribute":
    case "item":
      return check(node.object);
    case "list":
    case "tuple":
      return node.items.some(check);
    case "dict":
      return node.entries.some(({ value }) => check(value));
    case "name":
      return frame.find(node.name)?.assigned === true;
    default:
      return false;
  }
}

/** Whether Jinja works an expression out when it compiles the template. */
export function isConstant(expression: Expression): boolean {
  let constant = true;
  walk([expression], (node) => {
    constant &&= node.kind !== "name" && node.kind !== "call" &&
      !(node.kind === "filter" && RUN_TIME_FILTERS.has(node.filter.name));
    return constant;
  });
  return constant;
}
