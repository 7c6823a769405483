import { type Field, renamedInOrder } from "../shape.ts";
import { derivedFrom, UNKNOWN } from "../trace.ts";
import { traceParts } from "./expressions.ts";
import type { Input, Scope } from "./scope.ts";
import type { Expression } from "./syntax.ts";

/** The functions that make rows out of nothing but their arguments. Others may read anything. */
const GENERATOR =
  /^(generate_\w+|range|unnest|(pos)?explode\w*|inline\w*|stack|flatten|jsonb?_\w+|regexp_\w+|string_to_table)$/i;
/** Those that have no more columns than a query gives names for. */
const AS_WIDE_AS_NAMED = /^(generate_series|range|unnest|(pos)?explode\w*|inline\w*|stack)$/i;

/** Returns the rows of a function, all of whose columns come from all of its arguments. */
export function generated(
  written: Expression,
  alias: string | null | undefined,
  names: readonly string[],
  scope: Scope,
): Input {
  const { rules, filters } = scope.statement;
  const isWrapped = "function" in written && /^table$/i.test(written.function.name);
  const call = isWrapped && written.function.args[0] || written;
  const [kind, ...suffix] = ("function" in call ? call.function.name : Object.keys(call)[0])
    .split(" ");
  const columns = Object.entries(rules.tableFunctions ?? {})
    .find(([known]) => known === kind.toLowerCase())?.[1];
  const isKnown = columns !== undefined || GENERATOR.test(kind);
  // The arguments of other functions may be the names of tables, models or options.
  const given = traceParts(call, isKnown ? scope : { ...scope, isUnverified: true });
  const trace = isKnown ? given : derivedFrom([given, UNKNOWN]);
  filters.push(given);
  const fieldsOf = (list: readonly string[]): Field[] => list.map((name) => ({ name, trace }));
  const name = alias ?? kind;
  const unnest = "unnest" in call ? call.unnest : undefined;
  const isNumbered = suffix.length > 0 || unnest?.with_ordinality;
  if (columns && !isNumbered) {
    const shape = renamedInOrder({ fields: fieldsOf(columns), unlisted: [] }, names);
    return { name, shape, ...columns.length === 1 && { value: trace } };
  }
  const unlisted = [{ trace, hidden: [] }];
  if (names.length > 0) {
    const least = 1 + (unnest?.expressions?.length ?? 0) + (isNumbered ? 1 : 0);
    const isWhole = AS_WIDE_AS_NAMED.test(kind) && names.length >= least;
    return { name, shape: { fields: fieldsOf(names), unlisted: isWhole ? [] : unlisted } };
  }
  // Postgres names the one column of these for the alias.
  const isNamed = rules.impliedNames && /^(unnest|generate_series)$/i.test(kind);
  const fields = fieldsOf([
    ...isNamed ? [name] : [],
    ...unnest?.offset_alias ? [unnest.offset_alias.name] : [],
  ]);
  const isWhole = isNamed && !unnest && !isNumbered;
  return { name, shape: { fields, unlisted: isWhole ? [] : unlisted }, value: trace };
}

/** Tells whether a function in a select list may give several columns. */
export function spreads(node: Expression): boolean {
  const kind = "function" in node ? node.function.name : Object.keys(node)[0];
  return /^(unnest|(pos)?explode\w*|inline\w*|stack|json_tuple|untuple)$/i.test(kind);
}
