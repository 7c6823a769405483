import { fieldNamed, isOpen, type Shape, UNKNOWN_SHAPE, wholeRow, without } from "../shape.ts";
import { CONSTANT, derivedFrom, UNKNOWN } from "../trace.ts";
import { storedName } from "./stored_name.ts";
import { traceParts } from "./expressions.ts";
import type { Scope } from "./scope.ts";
import { type Body, type Expression, nameParts } from "./syntax.ts";

/** Returns the columns of `pivot (sum(x) for y in (...))`, whose input is all that `scope` has. */
export function pivoted({ expressions, fields, group }: Body<"pivot">, scope: Scope): Shape {
  const { filters } = scope.statement;
  const spread = fields.map((field) => "in" in field ? field.in.this : field);
  const trace = traceParts([expressions, spread], scope);
  if (isOpen(scope.all)) {
    filters.push(UNKNOWN);
    return UNKNOWN_SHAPE;
  }
  const kept = group
    ? namesIn(group).flatMap((name) => fieldNamed(scope.all.fields, name) ?? [])
    : without(scope.all, namesIn([expressions, spread])).fields;
  filters.push(wholeRow({ fields: kept, unlisted: [] }));
  // Each database has its own way of naming the new columns.
  return { fields: kept, unlisted: [{ trace, hidden: [] }] };
}

/** Returns the columns of `unpivot (value for name in (a, b))`. */
export function unpivoted(unpivot: Body<"unpivot">, scope: Scope): Shape {
  const { rules, filters } = scope.statement;
  const folded = unpivot.columns.map((it) => "pivot_alias" in it ? it.pivot_alias.this : it);
  const values = [unpivot.value_column, ...unpivot.extra_value_columns ?? []].map((name, at) => {
    const picked = folded.map((it) => "tuple" in it ? it.tuple.expressions[at] : it);
    return { name: storedName(name, rules), trace: traceParts(picked, scope) };
  });
  // Rows without a value are dropped.
  filters.push(derivedFrom(values.map(({ trace }) => trace)));
  const kept = without(scope.all, namesIn(folded));
  const label = { name: storedName(unpivot.name_column, rules), trace: CONSTANT };
  return { ...kept, fields: [...kept.fields, label, ...values] };
}

function namesIn(piece: unknown): string[] {
  if (typeof piece !== "object" || piece === null) return [];
  const parts = "column" in piece ? nameParts(piece as Expression) : undefined;
  return parts ? [parts.at(-1)!.name] : Object.values(piece).flatMap(namesIn);
}
