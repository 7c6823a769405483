import { fieldNamed, isOpen, wholeRow } from "../shape.ts";
import { CONSTANT, derivedFrom, type Trace, UNKNOWN } from "../trace.ts";
import { storedName } from "./stored_name.ts";
import { inputNamed, resolveName, type Scope } from "./scope.ts";
import {
  applyRule,
  type Body,
  type Expression,
  type Identifier,
  nameParts,
  type Rules,
} from "./syntax.ts";
import { verifyName } from "./verify_names.ts";

const DATE_FUNCTION = /^(date|time|timestamp|datetime)_?(add|diff|part|trunc)$/i;
const DATE_PART =
  /^(year|quarter|month|week|day(ofyear|ofweek)?|hour|minute|(milli|micro|nano)?second)s?$/i;

/** The nodes that are more than the sum of the columns inside them. */
const RULES: Rules<Scope, Trace> = {
  column: (column, scope) => traceName(nameParts({ column })!, scope),
  dot(dot, scope): Trace | undefined {
    const parts = nameParts({ dot });
    return parts && traceName(parts, scope);
  },
  paren: (paren, scope) => traceExpression(paren.this, scope),
  annotated: (annotated, scope) => traceExpression(annotated.this, scope),
  star({ table }, scope): Trace {
    const shape = table ? inputNamed(scope, table.name.split(".").at(-1)!)?.shape : scope.all;
    return shape ? wholeRow(shape) : UNKNOWN;
  },
  select: (select, scope) => traceSubquery({ select }, scope),
  subquery: (subquery, scope) => traceSubquery({ subquery }, scope),
  union: (union, scope) => traceSubquery({ union }, scope),
  intersect: (intersect, scope) => traceSubquery({ intersect }, scope),
  except: (except, scope) => traceSubquery({ except }, scope),
  exists(exists, scope): Trace {
    // Its value is whether there are rows, so it comes from what decides that.
    const { filters } = scope.statement;
    const before = filters.length;
    scope.statement.query(exists.this, scope);
    return derivedFrom(filters.splice(before));
  },
  window_function: (call, scope) =>
    derivedFrom([traceParts(call, scope), traceWindow(call.over, scope)]),
  lambda: ({ parameters, body }, scope) =>
    traceParts(body, withVariables(scope, parameters.map(({ name }) => name))),
  comprehension({ expression, position, iterator, ...body }, scope): Trace {
    const names = [expression, position].flatMap((it) => it && nameParts(it) || []);
    const inner = withVariables(scope, names.map(({ name }) => name));
    return derivedFrom([traceParts(iterator, scope), traceParts(body, inner)]);
  },
  function({ name, args }, scope): Trace | undefined {
    if (name.toLowerCase() === "columns") return UNKNOWN;
    if (!scope.statement.rules.bareDateParts || !DATE_FUNCTION.test(name)) return undefined;
    // Two arguments of Spark's `datediff` and `date_add` are both values.
    const takesPart = args.length > 2 || /part|trunc/i.test(name);
    return takesPart && isDatePart(args[0]) ? traceParts(args.slice(1), scope) : undefined;
  },
  /** In `net.host(url)`, what looks like a column is the schema of a function. */
  method_call({ this: owner, args }, scope): Trace | undefined {
    const [first] = nameParts(owner) ?? [];
    if (!first || inputNamed(scope, first.name) && nameParts(owner)!.length > 1) return undefined;
    const value = traceExpression(owner, { ...scope, isUnverified: true });
    return derivedFrom([value, traceParts(args, scope)]);
  },
  /** The keys of `{a: 1}` name the fields of a struct. */
  map_func({ values, curly_brace_syntax, with_map_keyword }, scope): Trace | undefined {
    return curly_brace_syntax && !with_map_keyword ? traceParts(values, scope) : undefined;
  },
  columns: () => UNKNOWN,
  raw(_, { statement }): Trace {
    statement.review.doubt("the parser passes over a part of its SQL");
    return UNKNOWN;
  },
};

/** Returns where the values of an expression come from. */
export function traceExpression(node: Expression, scope: Scope): Trace {
  return applyRule(RULES, node, scope) ?? traceParts(node, scope);
}

/** Returns the trace of something computed from all the expressions in any piece of the tree. */
export function traceParts(piece: unknown, scope: Scope): Trace {
  const traces: Trace[] = [];
  function visit(part: unknown): void {
    if (typeof part !== "object" || part === null) return;
    const trace = Array.isArray(part) ? undefined : applyRule(RULES, part, scope);
    if (trace) traces.push(trace);
    else for (const inner of Object.values(part)) visit(inner);
  }
  visit(piece);
  return derivedFrom(traces);
}

function traceName(parts: readonly Identifier[], scope: Scope): Trace {
  const position = parts.length === 1 && !parts[0].quoted && /^#(\d+)$/.exec(parts[0].name);
  if (position) {
    return !isOpen(scope.all) && scope.all.fields[Number(position[1]) - 1]?.trace || UNKNOWN;
  }
  scope.statement.onName?.(parts, scope);
  if (!scope.isUnverified) verifyName(scope, parts);
  const names = parts.map((part) => storedName(part, scope.statement.rules));
  return resolveName(scope, names, parts[0].quoted).trace;
}

function traceSubquery(node: Expression, scope: Scope): Trace {
  return wholeRow(scope.statement.query(node, scope));
}

function traceWindow({ window_name }: Body<"window_function">["over"], scope: Scope): Trace {
  if (!window_name) return CONSTANT;
  const windows = (scope.windows ?? []).map((window) => ({ ...window, name: window.name.name }));
  const found = fieldNamed(windows, window_name.name);
  if (!found) return UNKNOWN;
  const others = { ...scope, windows: scope.windows!.filter(({ spec }) => spec !== found.spec) };
  return derivedFrom([traceParts(found.spec, scope), traceWindow(found.spec, others)]);
}

function withVariables(scope: Scope, names: readonly string[]): Scope {
  return { ...scope, variables: [...scope.variables ?? [], ...names] };
}

function isDatePart(node: Expression | undefined): boolean {
  const parts = node && nameParts(node);
  return parts?.length === 1 && !parts[0].quoted && DATE_PART.test(parts[0].name);
}
