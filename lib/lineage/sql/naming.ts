import { type Naming, sameName } from "../shape.ts";
import { lookUp, type Scope } from "./scope.ts";
import { storedName } from "./stored_name.ts";
import { type Expression, type Identifier, nameParts, unwrapped } from "./syntax.ts";

/** Says where a select list's column got its name: here, unless it is only passed on. */
export function namingOf(name: Identifier, item: Expression, scope: Scope): Naming {
  const { rules, review, originalOffset = (at) => at } = scope.statement;
  const value = unwrapped(item);
  const parts = nameParts(value);
  const copied = parts && lookUp(scope, parts.map((it) => storedName(it, rules)), parts[0].quoted);
  if (copied?.naming && sameName(copied.name, name.name)) return copied.naming;
  const { start, end } = review.spanOf(name);
  const span = { start: originalOffset(start), end: originalOffset(start) + end - start };
  return { span, type: copied?.naming?.type ?? castType(value) };
}

function castType(value: Expression): string | undefined {
  if (!("cast" in value)) return undefined;
  const { to } = value.cast;
  if (to.data_type === "custom") return to.name.toLowerCase();
  if (to.data_type === "timestamp") return to.timezone ? "timestamptz" : "timestamp";
  const sizes = to.data_type === "decimal"
    ? [to.precision, to.scale]
    : "length" in to
    ? [to.length]
    : [];
  const given = sizes.filter((size) => typeof size === "number");
  return to.data_type.replaceAll("_", "") + (given.length > 0 ? `(${given.join(", ")})` : "");
}
