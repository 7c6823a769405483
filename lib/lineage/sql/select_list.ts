import {
  columnIn,
  type Field,
  fieldNamed,
  type Shape,
  sideBySide,
  UNKNOWN_SHAPE,
  without,
} from "../shape.ts";
import { type Trace, UNKNOWN } from "../trace.ts";
import { storedName } from "./stored_name.ts";
import { traceExpression } from "./expressions.ts";
import { namingOf } from "./naming.ts";
import { inputNamed, type Scope } from "./scope.ts";
import { type Body, type Expression, type Identifier, nameParts, unwrapped } from "./syntax.ts";
import { spreads } from "./table_functions.ts";
import { verifyColumn, verifyQualifier } from "./verify_names.ts";

/** Returns the columns that a select list gives. */
export function selectList(items: readonly Expression[], from: Scope): Shape {
  const aliases: Field[] = [];
  const { lateralAliases } = from.statement.rules;
  return sideBySide(items.map((item) => {
    const node = unwrapped(item);
    const own = "alias" in node ? node.alias.alias.name : undefined;
    const laterAliases = from.laterAliases?.filter((name) => name !== own);
    const scope = lateralAliases ? { ...from, aliases, laterAliases } : from;
    const shape = columnsOf(node, scope);
    if ("alias" in node) aliases.push(...shape.fields);
    return shape;
  }));
}

/** Returns the aliases of a select list. */
export function aliasesIn(items: readonly Expression[]): string[] {
  return items.map(unwrapped).flatMap((node) => "alias" in node ? node.alias.alias.name : []);
}

function columnsOf(node: Expression, scope: Scope): Shape {
  const { rules, filters, review } = scope.statement;
  if ("star" in node) return withoutPlaces(expandStar(node.star, scope));
  const value = "alias" in node ? node.alias.this : node;
  const mistakes = review.mistakes.length;
  const trace = traceExpression(value, scope);
  if (isManyColumns(value, trace)) {
    filters.push(UNKNOWN);
    return UNKNOWN_SHAPE;
  }
  const fieldFor = (written: Identifier): Field => ({
    name: storedName(written, rules),
    trace,
    at: review.spanOf(written).start,
    ...written.quoted && { quoted: true },
    ...scope.statement.onName && { naming: namingOf(written, value, scope) },
  });
  const unlisted = !rules.impliedNames && spreads(value) ? [{ trace, hidden: [] }] : [];
  if ("alias" in node) {
    const { alias, column_aliases: several = [] } = node.alias;
    return { fields: (several.length > 0 ? several : [alias]).map(fieldFor), unlisted };
  }
  const last = "dot" in node ? node.dot.field : nameParts(node)?.at(-1);
  if (!last) return { fields: [{ name: impliedName(node, scope), trace }], unlisted };
  const meant = review.mistakes[mistakes]?.meant;
  return { fields: [{ ...fieldFor(last), ...meant && { meant } }], unlisted };
}

function withoutPlaces(shape: Shape): Shape {
  const fields = shape.fields.map((it) => it.at === undefined ? it : { ...it, at: undefined });
  return { ...shape, fields };
}

/** DuckDB's `columns(...)` and Postgres's `(row).*` stand for columns that only a database knows. */
function isManyColumns(node: Expression, trace: Trace): boolean {
  if ("dot" in node && node.dot.field.name === "*") return true;
  // As in `* like 'a%'`.
  if (
    "like" in node && "star" in node.like.left || "i_like" in node && "star" in node.i_like.left
  ) {
    return true;
  }
  const holdsColumns = (piece: unknown): boolean => {
    if (typeof piece !== "object" || piece === null || "select" in piece) return false;
    const call = "function" in piece ? piece.function as Body<"function"> | null : null;
    return call?.name?.toLowerCase() === "columns" || Object.values(piece).some(holdsColumns);
  };
  return !trace.complete && holdsColumns(node);
}

function impliedName(node: Expression, scope: Scope): string | undefined {
  const { rules } = scope.statement;
  if (!rules.impliedNames) return undefined;
  const last = "dot" in node ? node.dot.field : nameParts(node)?.at(-1);
  if (last) return storedName(last, rules);
  if ("cast" in node) return impliedName(unwrapped(node.cast.this), scope);
  if ("function" in node) return node.function.name.toLowerCase().split(".").at(-1);
  return ["count", "sum", "avg", "min", "max"].find((aggregate) => aggregate in node);
}

function expandStar(star: Body<"star">, scope: Scope): Shape {
  const { rules, named, filters } = scope.statement;
  const all = star.table ? inputNamed(scope, star.table.name.split(".").at(-1)!)?.shape : scope.all;
  const verifies = !scope.isUnverified;
  if (!all) {
    // The fields of a struct.
    if (verifies && !star.table!.name.includes(".")) verifyQualifier(scope, star.table!);
    filters.push(UNKNOWN);
    return UNKNOWN_SHAPE;
  }
  const picked = [
    ...star.except ?? [],
    ...(star.replace ?? []).map(({ alias }) => alias),
    ...(star.rename ?? []).map(([from]) => from),
  ];
  for (const column of verifies ? picked : []) {
    const inputs = scope.inputs.filter(({ shape }) => !star.table || shape === all);
    if (!column.name.includes(".")) verifyColumn(scope, column, { all, inputs });
  }
  const traceOf = (name: string): Trace => {
    const trace = columnIn(all, name)?.trace ?? UNKNOWN;
    named.push(trace);
    return trace;
  };
  const changes = [
    ...(star.replace ?? []).map(({ alias, this: value }) => {
      const name = storedName(alias, rules);
      traceOf(name);
      return { name, to: { name, trace: traceExpression(value, scope) } };
    }),
    ...(star.rename ?? []).map(([from, to]) => {
      const name = storedName(from, rules);
      return { name, to: { name: storedName(to, rules), trace: traceOf(name) } };
    }),
  ];
  const excluded = (star.except ?? []).map((it) => storedName(it, rules));
  if (changes.length + excluded.length === 0) return all;
  const kept = excluded.reduce((shape, name) => exclude(shape, name, scope), all);
  const unlistedChanges = changes.filter(({ name }) => !fieldNamed(kept.fields, name));
  return {
    fields: [
      ...kept.fields.map((field) => field.name && fieldNamed(changes, field.name)?.to || field),
      ...unlistedChanges.map(({ to }) => to),
    ],
    unlisted: without(kept, changes.map(({ name }) => name)).unlisted,
  };
}

/** `name` may be that of one input's column, as in `exclude (orders.id)`. */
function exclude(shape: Shape, name: string, scope: Scope): Shape {
  const [table, column] = name.split(".");
  const input = column === undefined ? undefined : inputNamed(scope, table);
  const field = input ? columnIn(input.shape, column) : columnIn(shape, name);
  if (field) scope.statement.named.push(field.trace);
  if (!input) return without(shape, [name]);
  return { ...shape, fields: shape.fields.filter((other) => other !== field) };
}
