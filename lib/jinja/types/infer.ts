import { namedCall } from "../analysis/find_calls.ts";
import type { Arguments, Expression, FilterCall, Node, NodeOf } from "../syntax/ast.ts";
import { argumentsOf, childrenOf, walk } from "../syntax/walk.ts";
import { matchArguments, type Report, typeFinding } from "./match_arguments.ts";
import {
  filterResult,
  listType,
  methodResult,
  MUTATING_METHODS,
  operatorResult,
} from "./result_types.ts";
import type { Signature } from "./signature.ts";
import {
  afterTest,
  ANY,
  BOOL,
  combine,
  FLOAT,
  INT,
  NONE,
  oneOf,
  STR,
  type Type,
  typeOf,
} from "./type.ts";

/** Finds the macro that `name(...)` or `packageName.name(...)` calls. */
export type ResolveSignature = (name: string, packageName?: string) => Signature | undefined;

/** A variable's type. Variables that are the same list or dict share one. */
export interface Binding {
  type: Type;
  /** Shared by every binding of one value, and set once the value has been changed in place. */
  contents: { changed: boolean };
}

/** What is known at one point of a template. */
export interface Knowledge {
  variables: Map<string, Binding>;
  /** The types of names that the host provides. */
  globals: Readonly<Record<string, Type>>;
  /** What the macro that is being read declares that it returns. */
  result?: { macro: string; expected: Type };
  resolve: ResolveSignature;
  report: Report;
}

const LITERAL_TYPES: Record<string, Type> = {
  string: STR,
  boolean: BOOL,
  number: INT,
  bigint: INT,
  object: NONE,
};

const GLOBAL_RESULTS: ReadonlyMap<string, Type> = new Map([
  ["range", listType(INT)],
  ["dict", typeOf("Dict", ANY, ANY)],
]);

const LOOP_ATTRIBUTES: ReadonlyMap<string, Type> = new Map([
  ...["index", "index0", "revindex", "revindex0", "length", "depth", "depth0"]
    .map((name): [string, Type] => [name, INT]),
  ["first", BOOL],
  ["last", BOOL],
]);

/** Returns the type that a variable has now. */
export function currentType({ type, contents }: Binding): Type {
  if (!contents.changed) return type;
  const isContainer = type.name === "List" || type.name === "Dict";
  return isContainer ? typeOf(type.name, ...type.parameters.map(() => ANY)) : ANY;
}

/** Returns the type of an expression, and checks the calls in it. */
export function infer(node: Expression, known: Knowledge): Type {
  const all = (nodes: readonly Expression[]) => nodes.map((part) => infer(part, known));
  switch (node.kind) {
    case "literal":
      return LITERAL_TYPES[typeof node.value];
    case "float":
      return FLOAT;
    case "name": {
      const binding = known.variables.get(node.name);
      if (binding) return currentType(binding);
      return Object.hasOwn(known.globals, node.name) ? known.globals[node.name] : ANY;
    }
    case "list":
    case "tuple":
      return listType(combine("Mixed", all(node.items)));
    case "dict": {
      const keys = combine("Mixed", all(node.entries.map(({ key }) => key)));
      return typeOf("Dict", keys, combine("Mixed", all(node.entries.map(({ value }) => value))));
    }
    case "attribute": {
      const object = infer(node.object, known);
      if (object.name === "Dict") return oneOf(object.parameters[1]);
      const isLoop = node.object.kind === "name" && node.object.name === "loop";
      return (isLoop && LOOP_ATTRIBUTES.get(node.name)) || ANY;
    }
    case "item": {
      const [object] = all([node.object, node.key]);
      if (object.name === "List" || object.name === "Dict") return oneOf(object.parameters.at(-1)!);
      return object.name === "str" ? STR : ANY;
    }
    case "slice": {
      const [object] = all(childrenOf(node) as Expression[]);
      if (object.name === "List") return listType(oneOf(object.parameters[0]));
      return object.name === "str" ? STR : ANY;
    }
    case "call":
      return inferCall(node, known);
    case "filter":
      return inferFilter(infer(node.value, known), node.filter, known);
    case "test":
    case "compare":
      all(childrenOf(node) as Expression[]);
      return BOOL;
    case "concat":
      all(node.items);
      return STR;
    case "unary": {
      const operand = infer(node.operand, known);
      return node.operator === "not" ? BOOL : operatorResult("-", INT, operand);
    }
    case "binary":
      return operatorResult(node.operator, infer(node.left, known), infer(node.right, known));
    case "logical": {
      const left = infer(node.left, known);
      const right = infer(node.right, narrowed(node.left, known));
      return combine("Either", [node.operator === "or" ? afterTest(left) : left, right]);
    }
    case "conditional": {
      infer(node.test, known);
      const inner = narrowed(node.test, known);
      const value = infer(node.value, inner);
      return node.otherwise ? combine("Either", [value, infer(node.otherwise, inner)]) : value;
    }
  }
}

/**
 * Returns what is known once `condition` has been evaluated. The variables that it mentions are
 * taken to have been checked, whichever way it came out, so that no guard causes a false warning.
 */
export function narrowed(condition: Expression, known: Knowledge): Knowledge {
  const variables = new Map(known.variables);
  walk([condition], (node) => {
    const binding = node.kind === "name" && variables.get(node.name);
    if (binding) variables.set(node.name, { ...binding, type: afterTest(binding.type) });
  });
  return { ...known, variables };
}

/** Returns the type of what a filter makes of `input`. */
export function inferFilter(input: Type, filter: FilterCall, known: Knowledge): Type {
  return filterResult(filter, input, [...inferArguments(filter, known).values()]);
}

function inferArguments(call: Arguments, known: Knowledge): Map<Expression, Type> {
  return new Map(argumentsOf(call).map((argument) => [argument, infer(argument, known)]));
}

function inferCall(node: NodeOf<"call">, known: Knowledge): Type {
  const { callee } = node;
  const object = infer(callee.kind === "attribute" ? callee.object : callee, known);
  const types = inferArguments(node, known);
  const named = namedCall(node);
  if (named && !known.variables.has(named.package ?? named.name)) {
    const signature = known.resolve(named.name, named.package);
    if (signature?.annotated) matchArguments(node, types, signature, known.report);
    if (signature) return signature.returns ?? ANY;
  }
  if (callee.kind === "attribute") {
    noteChange(node, known);
    return methodResult(object, callee.name);
  }
  if (!named || known.variables.has(named.name)) return ANY;
  if (named.name === "return" && node.args.length === 1) {
    checkResult(node.args[0], types.get(node.args[0])!, known);
  }
  return GLOBAL_RESULTS.get(named.name) ?? ANY;
}

/** Returns the binding that an expression such as `a`, `a.b` or `a[0]` reaches into. */
export function rootBinding(node: Expression, known: Knowledge): Binding | undefined {
  while (node.kind === "attribute" || node.kind === "item") node = node.object;
  return node.kind === "name" ? known.variables.get(node.name) : undefined;
}

/** If a node calls a method that changes a list or dict, forgets what that one holds. */
export function noteChange(node: Node, known: Knowledge): void {
  if (node.kind !== "call" || node.callee.kind !== "attribute") return;
  const binding = MUTATING_METHODS.has(node.callee.name) && rootBinding(node.callee, known);
  if (binding) binding.contents.changed = true;
}

function checkResult(value: Expression, actual: Type, { result, report }: Knowledge): void {
  if (!result) return;
  const finding = typeFinding(result.macro, "return", "result", {
    expected: result.expected,
    actual,
  });
  if (finding) report(value, finding);
}
