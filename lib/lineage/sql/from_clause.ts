import {
  columnIn,
  type Field,
  fieldNamed,
  isOpen,
  renamedInOrder,
  type Shape,
  sideBySide,
  UNKNOWN_SHAPE,
  without,
} from "../shape.ts";
import { derivedFrom, type Trace, UNKNOWN } from "../trace.ts";
import { storedName } from "./dialect_rules.ts";
import { traceParts } from "./expressions.ts";
import { pivoted, unpivoted } from "./pivots.ts";
import type { Input, Scope } from "./scope.ts";
import { applyRule, type Body, type Expression, type Identifier, type Rules } from "./syntax.ts";

type Join = Body<"select">["joins"][number];
type LateralView = Body<"select">["lateral_views"][number];

/** Some joined inputs. */
type Joined = Pick<Scope, "inputs" | "all">;

/** The functions that make rows out of nothing but their arguments. Others may read anything. */
const GENERATOR =
  /^(generate_\w+|range|unnest|(pos)?explode\w*|inline\w*|stack|flatten|jsonb?_\w+|regexp_\w+|string_to_table)$/i;

const ITEMS: Rules<Scope, Joined> = {
  table({ catalog, schema, name, alias, column_aliases }, scope): Joined {
    const parts = [catalog, schema, name].flatMap((part) => part?.name ?? []);
    const cte = parts.length === 1 ? scope.ctes.get(name.name.toLowerCase()) : undefined;
    const shape = cte ?? scope.statement.relation(parts) ?? UNKNOWN_SHAPE;
    return aliased(shape, alias ?? name, column_aliases, scope);
  },
  subquery({ this: inner, alias, column_aliases, lateral }, scope): Joined {
    if (!("joined_table" in inner || "table" in inner || "pivot" in inner || "unpivot" in inner)) {
      return aliased(subqueryIn(inner, scope, lateral), alias, column_aliases, scope);
    }
    const joined = readItem(inner, scope);
    return alias ? aliased(joined.all, alias, column_aliases, scope) : joined;
  },
  values: (values, scope) =>
    aliased(scope.statement.query({ values }, scope), values.alias, values.column_aliases, scope),
  paren: (paren, scope) => readItem(paren.this, scope),
  joined_table({ left, joins, lateral_views, alias }, scope): Joined {
    const joined = readFrom([left], joins, lateral_views, withoutInputs(scope));
    return alias ? aliased(joined.all, alias, [], scope) : joined;
  },
  alias({ this: inner, alias, column_aliases }, scope): Joined {
    const joined = applyRule(ITEMS, inner, scope);
    return joined
      ? aliased(joined.all, alias, column_aliases, scope)
      : generated(inner, alias.name, namesOf(column_aliases, scope), scope);
  },
  lateral({ this: inner, alias, column_aliases = [] }, scope): Joined {
    if (!("subquery" in inner)) return generated(inner, alias, column_aliases, scope);
    const shape = renamedInOrder(scope.statement.query(inner, scope), column_aliases);
    return single({ name: alias ?? inner.subquery.alias?.name, shape });
  },
  /** A function with a list of column definitions. */
  tuple({ expressions: [call, naming] }, scope): Joined | undefined {
    if (!naming || !("table_alias" in naming)) return undefined;
    const { this: alias, columns } = naming.table_alias;
    const names = columns.flatMap((it) => "column_def" in it ? it.column_def.name : []);
    const name = alias && "identifier" in alias ? alias.identifier.name : undefined;
    return generated(call, name, namesOf(names, scope), scope);
  },
  pivot(pivot, scope): Joined | undefined {
    if (pivot.unpivot || pivot.fields.length === 0) return undefined;
    const shape = pivoted(pivot, { ...scope, ...readItem(pivot.this, scope) });
    return aliased(shape, pivot.alias, pivot.alias_columns, scope);
  },
  unpivot(unpivot, scope): Joined {
    const shape = unpivoted(unpivot, { ...scope, ...readItem(unpivot.this, scope) });
    return aliased(shape, unpivot.alias, unpivot.alias_columns, scope);
  },
};

/** Returns `start` with the inputs of a `from` clause. */
export function readFrom(
  items: readonly Expression[],
  joins: readonly Join[],
  views: readonly LateralView[],
  start: Scope,
): Scope {
  let scope = start;
  for (const item of items) scope = beside(scope, readItem(item, scope));
  const conditions: [Join, Scope][] = [];
  for (const join of joins) {
    const right = readItem(join.this, scope);
    conditions.push([join, beside(scope, right)]);
    scope = joinedBy(join, scope, right);
  }
  // The parser keeps views apart from joins, so a condition may name one that came before it.
  const before = scope.inputs.length;
  for (const { this: call, table_alias, column_aliases } of views) {
    const names = namesOf(column_aliases, scope);
    scope = beside(scope, generated(call, table_alias?.name, names, scope));
  }
  const viewed = scope.inputs.slice(before);
  for (const [{ on, match_condition, pivots }, visible] of conditions) {
    const seen = viewed.reduce((all, input) => beside(all, single(input)), visible);
    scope.statement.filters.push(traceParts([on, match_condition], seen));
    if (pivots?.length) scope = { ...scope, ...unreadable(scope) };
  }
  return scope;
}

function readItem(item: Expression, scope: Scope): Joined {
  if ("function" in item || "unnest" in item || "explode" in item) {
    const { alias } = "unnest" in item ? item.unnest : { alias: null };
    return generated(item, alias?.name, [], scope);
  }
  return applyRule(ITEMS, item, scope) ?? unreadable(scope);
}

/** DuckDB implies `lateral`. Without the word, only a qualified name is taken to reach left. */
function subqueryIn(query: Expression, scope: Scope, lateral: boolean): Shape {
  const qualifiedOnly = { ...withoutInputs(scope), qualifiers: scope.inputs };
  return scope.statement.query(query, lateral ? scope : qualifiedOnly);
}

function joinedBy(join: Join, left: Scope, right: Joined): Scope {
  const { filters } = left.statement;
  const isNatural = join.kind.startsWith("Natural");
  if (isNatural && (isOpen(left.all) || isOpen(right.all))) {
    return { ...beside(left, right), all: unreadable(left).all };
  }
  const shared = isNatural
    ? left.all.fields.flatMap(({ name }) => name && fieldNamed(right.all.fields, name) ? name : [])
    : namesOf(join.using, left);
  const keys = shared.map((name): Field => {
    const [ours, theirs] = [left, right].map(({ all }) => columnIn(all, name)?.trace ?? UNKNOWN);
    filters.push(ours, theirs);
    if (/Full|^Outer$/.test(join.kind)) return { name, trace: derivedFrom([ours, theirs]) };
    return { name, trace: join.kind.includes("Right") ? theirs : ours };
  });
  if (/Semi|Anti/.test(join.kind)) {
    return join.kind.startsWith("Right") ? { ...left, ...right } : left;
  }
  if (keys.length === 0) return beside(left, right);
  const [ours, theirs] = [without(left.all, shared), without(right.all, shared)];
  const inPlace = left.statement.rules.joinKeysStay && !isOpen(left.all);
  const fields = inPlace
    ? left.all.fields.map((field) => field.name && fieldNamed(keys, field.name) || field)
    : [...keys, ...ours.fields];
  return { ...beside(left, right), all: sideBySide([{ ...ours, fields }, theirs]) };
}

/** Returns the rows of a function, all of whose columns come from all of its arguments. */
function generated(
  call: Expression,
  alias: string | null | undefined,
  names: readonly string[],
  scope: Scope,
): Joined {
  const kind = "function" in call ? call.function.name : Object.keys(call)[0];
  const given = traceParts(call, scope);
  const trace: Trace = GENERATOR.test(kind) ? given : derivedFrom([given, UNKNOWN]);
  scope.statement.filters.push(given);
  const name = alias ?? kind;
  if (names.length === 0) {
    // Postgres names the one column of these for the alias.
    const isNamed = scope.statement.rules.impliedNames && /^(unnest|generate_series)$/i.test(kind);
    const shape = { fields: isNamed ? [{ name, trace }] : [], unlisted: [() => trace] };
    return single({ name, shape, value: trace });
  }
  return single({ name, shape: { fields: names.map((name) => ({ name, trace })), unlisted: [] } });
}

function aliased(
  shape: Shape,
  alias: Identifier | null | undefined,
  columns: readonly Identifier[] | undefined,
  scope: Scope,
): Joined {
  return single({ name: alias?.name, shape: renamedInOrder(shape, namesOf(columns, scope)) });
}

function unreadable({ statement }: Scope): Joined {
  statement.filters.push(UNKNOWN);
  return single({ shape: UNKNOWN_SHAPE });
}

function single(input: Input): Joined {
  return { inputs: [input], all: input.shape };
}

function beside(left: Scope, right: Joined): Scope {
  const inputs = [...left.inputs, ...right.inputs];
  return { ...left, inputs, all: sideBySide([left.all, right.all]) };
}

function withoutInputs(scope: Scope): Scope {
  return { ...scope, inputs: [], all: { fields: [], unlisted: [] } };
}

function namesOf(names: readonly Identifier[] = [], { statement }: Scope): string[] {
  return names.map((name) => storedName(name, statement.rules));
}
