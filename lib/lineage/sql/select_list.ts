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
import { storedName } from "./dialect_rules.ts";
import { traceExpression } from "./expressions.ts";
import { inputNamed, type Scope } from "./scope.ts";
import { type Body, type Expression, nameParts, unwrapped } from "./syntax.ts";

/** Returns the columns that a select list gives. */
export function selectList(items: readonly Expression[], from: Scope): Shape {
  const aliases: Field[] = [];
  const scope = from.statement.rules.lateralAliases ? { ...from, aliases } : from;
  return sideBySide(items.map((item) => {
    const node = unwrapped(item);
    const shape = columnsOf(node, scope);
    if ("alias" in node) aliases.push(...shape.fields);
    return shape;
  }));
}

function columnsOf(node: Expression, scope: Scope): Shape {
  const { rules, filters } = scope.statement;
  if ("star" in node) return expandStar(node.star, scope);
  const value = "alias" in node ? node.alias.this : node;
  const trace = traceExpression(value, scope);
  if (isManyColumns(value, trace)) {
    filters.push(UNKNOWN);
    return UNKNOWN_SHAPE;
  }
  if (!("alias" in node)) return { fields: [{ name: nameOf(node, scope), trace }], unlisted: [] };
  const { alias, column_aliases: several = [] } = node.alias;
  const names = several.length > 0 ? several : [alias];
  return { fields: names.map((it) => ({ name: storedName(it, rules), trace })), unlisted: [] };
}

/** DuckDB's `columns(...)` and Postgres's `(row).*` stand for columns that only a database knows. */
function isManyColumns(node: Expression, trace: Trace): boolean {
  if ("dot" in node && node.dot.field.name === "*") return true;
  const holdsColumns = (piece: unknown): boolean => {
    if (typeof piece !== "object" || piece === null || "select" in piece) return false;
    const call = "function" in piece ? piece.function as Body<"function"> | null : null;
    return call?.name?.toLowerCase() === "columns" || Object.values(piece).some(holdsColumns);
  };
  return !trace.complete && holdsColumns(node);
}

function nameOf(node: Expression, scope: Scope): string | undefined {
  const { rules } = scope.statement;
  const last = "dot" in node ? node.dot.field : nameParts(node)?.at(-1);
  if (last) return storedName(last, rules);
  if (!rules.impliedNames) return undefined;
  if ("cast" in node) return nameOf(unwrapped(node.cast.this), scope);
  return "function" in node ? node.function.name.toLowerCase() : undefined;
}

function expandStar(star: Body<"star">, scope: Scope): Shape {
  const { rules, named, filters } = scope.statement;
  const all = star.table ? inputNamed(scope, star.table.name.split(".").at(-1)!)?.shape : scope.all;
  if (!all) {
    // The fields of a struct.
    filters.push(UNKNOWN);
    return UNKNOWN_SHAPE;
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
