import type { Place } from "../../errors/mod.ts";
import { locate } from "../runtime/locate.ts";
import { placeOf } from "../source.ts";
import type { Annotation, Ast, Expression, NodeOf, Statement, Target } from "../syntax/ast.ts";
import { namesOf, walk } from "../syntax/walk.ts";
import {
  type Binding,
  currentType,
  infer,
  inferFilter,
  type Knowledge,
  narrowed,
  noteChange,
  type ResolveSignature,
  rootBinding,
} from "./infer.ts";
import { type Finding, type Report, typeFinding } from "./match_arguments.ts";
import { readAnnotation } from "./signature.ts";
import { ANY, combine, itemType, oneOf, STR, type Type } from "./type.ts";

/** A finding with its place. */
export interface TypeMismatch extends Finding {
  place: Place;
}

/**
 * Checks each call in a template against the signature of the macro that it calls, whether or not
 * it would run, and checks the annotations, defaults and results of the macros that it defines.
 * `globals` gives the types of names that the host provides.
 */
export function checkCalls(
  ast: Ast,
  resolve: ResolveSignature,
  globals: Readonly<Record<string, Type>> = {},
): TypeMismatch[] {
  const { source, body } = ast;
  const mismatches: TypeMismatch[] = [];
  const report: Report = (span, finding) =>
    mismatches.push({ ...finding, place: placeOf(source, span) });
  try {
    checkBody(body, { variables: new Map(), globals, resolve, report });
  } catch (error) {
    throw error instanceof RangeError ? locate(error, { source, span: body[0] }) : error;
  }
  return mismatches;
}

function inside(known: Knowledge): Knowledge {
  return { ...known, variables: new Map(known.variables) };
}

function define(known: Knowledge, name: string, type: Type, contents = { changed: false }): void {
  known.variables.set(name, { type, contents });
}

function checkBody(body: readonly Statement[], known: Knowledge): void {
  for (const node of body) checkStatement(node, known);
}

function checkStatement(node: Statement, known: Knowledge): void {
  switch (node.kind) {
    case "output":
    case "do":
      return void infer(node.value, known);
    case "set":
      return assignValue(node.target, node.value, known, known);
    case "set_block":
    case "filter_block": {
      checkBody(node.body, inside(known));
      const type = node.filters.reduce((input, filter) => inferFilter(input, filter, known), STR);
      return node.kind === "set_block" ? assign(node.target, type, known) : undefined;
    }
    case "if":
      return checkIf(node, known);
    case "for":
      return checkLoop(node, known);
    case "with": {
      const inner = inside(known);
      for (const { target, value } of node.bindings) assignValue(target, value, known, inner);
      return checkBody(node.body, inner);
    }
    case "macro":
      return checkMacro(node, known);
    case "call_block": {
      infer(node.call, known);
      const inner = inside(known);
      bindParameters(node, "caller", inner);
      return checkBody(node.body, inner);
    }
    case "snapshot":
    case "block":
    case "autoescape":
      return checkBody(node.body, inside(known));
  }
}

function assignValue(target: Target, value: Expression, known: Knowledge, into: Knowledge): void {
  const isSequence = value.kind === "tuple" || value.kind === "list";
  if (target.kind === "unpack" && isSequence && value.items.length === target.targets.length) {
    const types = value.items.map((item) => infer(item, known));
    target.targets.forEach((part, index) => assign(part, types[index], into));
  } else {
    assign(target, infer(value, known), into, rootBinding(value, known)?.contents);
  }
}

function assign(
  target: Target,
  type: Type,
  known: Knowledge,
  contents?: Binding["contents"],
): void {
  if (target.kind === "variable") define(known, target.name, type, contents);
  if (target.kind !== "unpack") return;
  for (const part of target.targets) assign(part, oneOf(itemType(type)), known);
}

function checkIf(node: NodeOf<"if">, known: Knowledge): void {
  let tested = known;
  const outcomes: Knowledge[] = [];
  for (const { test, body } of [...node.branches, { test: null, body: node.otherwise }]) {
    if (test) {
      infer(test, tested);
      tested = narrowed(test, tested);
    }
    outcomes.push(inside(tested));
    checkBody(body, outcomes.at(-1)!);
  }
  for (const name of new Set(outcomes.flatMap(({ variables }) => [...variables.keys()]))) {
    const bindings = outcomes.map(({ variables }) => variables.get(name));
    const [first] = bindings;
    if (first && bindings.every((binding) => binding === first)) {
      known.variables.set(name, first);
    } else {
      const types = bindings.map((binding) => binding ? currentType(binding) : ANY);
      define(known, name, combine("Either", types));
    }
  }
}

function checkLoop(node: NodeOf<"for">, known: Knowledge): void {
  const { target, iterable, condition } = node;
  const items = infer(iterable, known);
  // What one turn changes, the next sees from its start.
  walk(node.body, (part) => noteChange(part, known));
  let inner = inside(known);
  const pair = target.kind === "unpack" && target.targets.length === 2 &&
    pairTypes(iterable, known);
  // A recursive loop also runs over whatever `loop(...)` is given.
  if (node.recursive) { for (const name of namesOf(target)) define(inner, name, ANY); }
  else if (pair) target.targets.forEach((part, index) => assign(part, pair[index], inner));
  else assign(target, itemType(items), inner, rootBinding(iterable, known)?.contents);
  if (condition) {
    infer(condition, inner);
    inner = narrowed(condition, inner);
  }
  checkBody(node.body, inner);
  checkBody(node.otherwise, inside(known));
}

/** Returns the key and value types if an expression is `d.items()`, `d | items` or `d | dictsort`. */
function pairTypes(node: Expression, known: Knowledge): Type[] | undefined {
  let dict: Expression | undefined;
  if (node.kind === "filter" && ["items", "dictsort"].includes(node.filter.name)) dict = node.value;
  if (node.kind === "call" && node.callee.kind === "attribute" && node.callee.name === "items") {
    dict = node.callee.object;
  }
  // Its calls have been checked already.
  const type = dict && infer(dict, { ...known, report: () => {} });
  return type?.name === "Dict" ? type.parameters : undefined;
}

function checkMacro(node: NodeOf<"macro">, known: Knowledge): void {
  // A macro runs later, when the variables around it may hold anything.
  const inner: Knowledge = { ...known, variables: new Map() };
  for (const name of known.variables.keys()) define(inner, name, ANY);
  bindParameters(node, node.macroName, inner);
  const expected = node.returns && declaredType(node.returns, node.macroName, "return", known);
  inner.result = expected ? { macro: node.macroName, expected } : undefined;
  checkBody(node.body, inner);
}

function bindParameters(
  node: NodeOf<"macro" | "call_block">,
  macro: string,
  known: Knowledge,
): void {
  for (const { name, annotation, default: value } of node.parameters) {
    const expected = annotation ? declaredType(annotation, macro, name, known) : ANY;
    if (value) {
      const finding = typeFinding(macro, name, "default", {
        expected,
        actual: infer(value, known),
      });
      if (finding) known.report(value, finding);
    }
    define(known, name, expected);
  }
}

function declaredType(
  written: Annotation,
  macro: string,
  parameter: string,
  known: Knowledge,
): Type {
  return readAnnotation(
    written,
    (part, message) => known.report(part, { problem: "annotation", message, macro, parameter }),
  );
}
