import type { SqlSyntax } from "../../adapters/mod.ts";
import {
  columnIn,
  type Field,
  fieldNamed,
  sameName,
  type Shape,
  type Unlisted,
  unlistedAs,
  wholeRow,
} from "../shape.ts";
import { CONSTANT, derivedFrom, type Trace, UNKNOWN } from "../trace.ts";
import type { Review } from "./review.ts";
import type { Body, Expression, Identifier } from "./syntax.ts";

/** One statement being traced: what it may read, and what it turns out to. */
export interface Statement {
  rules: SqlSyntax;
  review: Review;
  /** The words, in lower case, that a header may have declared as variables. */
  declared: readonly string[];
  /** Told of every name in an expression, with what can be seen from there. */
  onName?(parts: readonly Identifier[], scope: Scope): void;
  /** Tells where an offset lies in the SQL as it was before sources got their names back. */
  originalOffset?(offset: number): number;
  /** The common table expressions that nothing has read so far. */
  unread: Set<string>;
  /** The bare names of tables that are neither one of those nor part of the project. */
  strays: Identifier[];
  /** Returns the columns of the project's relation with this dotted name. */
  relation(parts: readonly string[]): Shape | undefined;
  /** Traces a nested query. It is handed in because queries and expressions hold each other. */
  query(node: Expression, scope: Scope): Shape;
  /** Every column that the statement names, whether or not its values reach the result. */
  named: Trace[];
  /** What decides which rows there are: conditions, join keys, groups. */
  filters: Trace[];
}

/** One item of a `from` clause. */
export interface Input {
  name?: string;
  /** The name of its table, which an alias hides. */
  table?: string;
  /** It stands for inputs that may still be named, such as those of a pivot. */
  hidesNames?: boolean;
  shape: Shape;
  /** What its bare name stands for, where that is not all of its columns. */
  value?: Trace;
}

/** The names that an expression can use. */
export interface Scope {
  statement: Statement;
  /** By name in lower case. */
  ctes: ReadonlyMap<string, Shape>;
  inputs: readonly Input[];
  /** Further inputs, whose columns count only when they are qualified. */
  qualifiers?: readonly Input[];
  /** What `*` gives: the inputs' columns, with those of `using` merged. */
  all: Shape;
  /** The items of the select list that can be named here. */
  aliases?: readonly Field[];
  /** Further aliases that some databases let this clause use. Lineage does not follow them. */
  laterAliases?: readonly string[];
  /** Not all of `inputs` may be visible, so a name that two have need not be ambiguous. */
  mayRepeat?: boolean;
  /** Any name that the statement uses elsewhere may be valid here. */
  isLoose?: boolean;
  /** Names here need not be columns. */
  isUnverified?: boolean;
  /** The parameters of the lambdas around the expression. */
  variables?: readonly string[];
  windows?: Body<"select">["windows"];
  /** The query around a subquery. */
  outer?: Scope;
}

/** Values that are written like columns. */
const KEYWORDS = /^(user|session_user|current_(role|catalog)|sysdate)$/;

/** Returns the scope of a query before its `from` clause is read. */
export function emptyScope(statement: Statement, outer?: Scope): Scope {
  const all = { fields: [], unlisted: [] };
  return {
    statement,
    ctes: outer?.ctes ?? new Map(),
    inputs: [],
    all,
    outer,
    isUnverified: outer?.isUnverified,
  };
}

export function inputNamed(scope: Scope | undefined, name: string): Input | undefined {
  if (!scope) return undefined;
  return fieldNamed(scope.inputs, name) ?? fieldNamed(scope.qualifiers ?? [], name) ??
    inputNamed(scope.outer, name);
}

/** Resolves `column`, `table.column` or `schema.table.column`, and any struct fields after it. */
export function resolveName(scope: Scope, parts: readonly string[], quoted: boolean): Field {
  const field = lookUp(scope, parts, quoted);
  scope.statement.named.push(field.trace);
  return field;
}

/** Resolves a name without noting that the statement reads it. */
export function lookUp(scope: Scope, parts: readonly string[], quoted: boolean): Field {
  const name = parts.at(-1)!;
  if (isVariable(scope, parts[0])) return { name, trace: CONSTANT };
  const qualifier = parts.slice(0, -1).findIndex((part) => inputNamed(scope, part));
  const column = qualifier === -1
    ? unqualified(scope, parts[0], quoted)
    : columnIn(inputNamed(scope, parts[qualifier])!.shape, parts[qualifier + 1]);
  if (!column) return { name, trace: UNKNOWN };
  return qualifier + 2 === parts.length ? column : { name, trace: derivedFrom([column.trace]) };
}

export function isVariable(scope: Scope | undefined, name: string): boolean {
  return scope !== undefined &&
    (scope.variables?.some((it) => sameName(it, name)) || isVariable(scope.outer, name));
}

/** Tries each meaning in the database's order. An open relation counts only if nothing else fits. */
function unqualified(innermost: Scope, name: string, quoted: boolean): Field | undefined {
  const isKeyword = !quoted && KEYWORDS.test(name.toLowerCase());
  if (isKeyword && innermost.statement.rules.reservesKeywords) return { name, trace: CONSTANT };
  const possible: Trace[] = [];
  for (let scope: Scope | undefined = innermost; scope; scope = scope.outer) {
    const listed = fieldNamed(scope.all.fields, name);
    if (listed) return possible.length === 0 ? listed : undefined;
    const input = fieldNamed(scope.inputs, name);
    const others = input?.value ? scope.all.unlisted.filter(notOf(input)) : scope.all.unlisted;
    possible.push(...unlistedAs(others, name));
    const alias = scope.aliases && fieldNamed(scope.aliases, name);
    if (alias) return possible.length === 0 ? alias : columnUnder(alias, possible);
    if (input && possible.length > 0) return undefined;
    if (input) return { name, trace: input.value ?? wholeRow(input.shape) };
  }
  if (isKeyword) return possible.length === 0 ? { name, trace: CONSTANT } : undefined;
  return possible.length === 1 ? { name, trace: possible[0] } : undefined;
}

function notOf({ shape }: Input): (unlisted: Unlisted) => boolean {
  return (unlisted) => !shape.unlisted.includes(unlisted);
}

/** In `select x + 1 as x, x`, the first item proves that there is a column `x`, which wins. */
function columnUnder(alias: Field, [trace, ...rivals]: readonly Trace[]): Field | undefined {
  const isProven = rivals.length === 0 && trace.sources.size > 0 &&
    [...trace.sources.keys()].every((key) => alias.trace.sources.has(key));
  return isProven ? { name: alias.name, trace } : undefined;
}
