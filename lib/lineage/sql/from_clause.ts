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
  withRepeatsNumbered,
} from "../shape.ts";
import { derivedFrom, UNKNOWN } from "../trace.ts";
import { storedName } from "./stored_name.ts";
import { traceParts } from "./expressions.ts";
import { pivoted, unpivoted } from "./pivots.ts";
import { type Input, inputNamed, type Scope } from "./scope.ts";
import { applyRule, type Body, type Expression, type Identifier, type Rules } from "./syntax.ts";
import { generated } from "./table_functions.ts";
import { verifyColumn } from "./verify_names.ts";

type Join = Body<"select">["joins"][number];
type LateralView = Body<"select">["lateral_views"][number];

/** Some joined inputs. */
type Joined = Pick<Scope, "inputs" | "all">;

const ITEMS: Rules<Scope, Joined> = {
  table({ catalog, schema, name, alias, column_aliases }, scope): Joined {
    const parts = [catalog, schema, name].flatMap((part) => part ?? []);
    // One pair of backticks may hold a whole path.
    const table = parts.length === 1 && !scope.ctes.has(name.name.toLowerCase())
      ? name.name.split(".").at(-1)!
      : name.name;
    const { inputs: [input] } = aliased(tableNamed(parts, scope), alias, column_aliases, scope);
    return single({ ...input, name: input.name ?? table, table });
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
      : single(generated(inner, alias.name, namesOf(column_aliases, scope), scope));
  },
  lateral({ this: inner, alias, column_aliases = [] }, scope): Joined {
    if (!("subquery" in inner)) return single(generated(inner, alias, column_aliases, scope));
    const own = namesOf(inner.subquery.column_aliases, scope);
    const shape = renamedInOrder(scope.statement.query(inner, scope), [...column_aliases, ...own]);
    return single({ name: alias ?? inner.subquery.alias?.name, shape });
  },
  /** A function with a list of column definitions. */
  tuple({ expressions: [call, naming] }, scope): Joined | undefined {
    if (!naming || !("table_alias" in naming)) return undefined;
    const { this: alias, columns } = naming.table_alias;
    const names = columns.flatMap((it) => "column_def" in it ? it.column_def.name : []);
    const name = alias && "identifier" in alias ? alias.identifier.name : undefined;
    return single(generated(call, name, namesOf(names, scope), scope));
  },
  pivot(pivot, scope): Joined | undefined {
    if (pivot.unpivot || pivot.fields.length === 0) return undefined;
    const shape = pivoted(pivot, { ...scope, ...readItem(pivot.this, scope) });
    return reshaped(aliased(shape, pivot.alias, pivot.alias_columns, scope));
  },
  unpivot(unpivot, scope): Joined {
    const shape = unpivoted(unpivot, { ...scope, ...readItem(unpivot.this, scope) });
    return reshaped(aliased(shape, unpivot.alias, unpivot.alias_columns, scope));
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
    scope = beside(scope, single(generated(call, table_alias?.name, names, scope)));
  }
  const viewed = scope.inputs.slice(before);
  // Some databases let a condition name a later input, and some hide those before a comma.
  const qualifiers = scope.inputs;
  const mayRepeat = items.length > 1 ||
    joins.some((join) => join.kind === "Implicit" || join.deferred_condition);
  let isUnverified = scope.isUnverified;
  for (const [{ on, match_condition, pivots }, visible] of conditions) {
    const seen = viewed.reduce((all, input) => beside(all, single(input)), visible);
    const inCondition = { ...seen, qualifiers, mayRepeat, isUnverified };
    scope.statement.filters.push(traceParts([on, match_condition], inCondition));
    if (!pivots?.length) continue;
    scope = { ...scope, ...unreadable(scope) };
    isUnverified = true;
  }
  return scope;
}

function tableNamed(parts: readonly Identifier[], scope: Scope): Shape {
  const { statement } = scope;
  const names = parts.map(({ name }) => name);
  const key = names.join(".").toLowerCase();
  const cte = parts.length === 1 ? scope.ctes.get(key) : undefined;
  if (cte) statement.unread.delete(key);
  const known = cte ?? statement.relation(names);
  if (known) return known;
  // In `from orders, orders.items`, the second is an array of the first.
  if (parts.length > 1 && inputNamed(scope, names[0])) return UNKNOWN_SHAPE;
  if (parts.length === 1) statement.strays.push(parts[0]);
  statement.review.doubt(`it reads ${names.join(".")} without ref or source`, undefined, key);
  return UNKNOWN_SHAPE;
}

function readItem(item: Expression, scope: Scope): Joined {
  if ("function" in item || "unnest" in item || "explode" in item) {
    const { alias } = "unnest" in item ? item.unnest : { alias: null };
    return single(generated(item, alias?.name, [], scope));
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
  for (const key of left.isUnverified ? [] : join.using) {
    for (const side of [left, right]) verifyColumn(left, key, side);
  }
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

function aliased(
  shape: Shape,
  alias: Identifier | null | undefined,
  columns: readonly Identifier[] | undefined,
  scope: Scope,
): Joined {
  const renamed = renamedInOrder(shape, namesOf(columns, scope));
  const { numbersRepeats } = scope.statement.rules;
  return single({
    name: alias?.name,
    shape: numbersRepeats ? withRepeatsNumbered(renamed) : renamed,
  });
}

function reshaped({ inputs: [input] }: Joined): Joined {
  return single({ ...input, hidesNames: true });
}

function unreadable({ statement }: Scope): Joined {
  statement.filters.push(UNKNOWN);
  statement.review.doubt("it has a kind of input that Sluice does not follow");
  return single({ shape: UNKNOWN_SHAPE, hidesNames: true });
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
