import type { Arguments, Ast, Expression, Node, Parameter, Target } from "./ast.ts";

/** Returns the expressions in a list of arguments. */
export function argumentsOf({ args, keywords, star, doubleStar }: Arguments): Expression[] {
  if (keywords.length === 0 && !star && !doubleStar) return args;
  return present([...args, ...keywords.map(({ value }) => value), star, doubleStar]);
}

/** Returns the defaults of the parameters that have one. */
export function defaultsOf(parameters: readonly Parameter[]): Expression[] {
  return present(parameters.map((parameter) => parameter.default));
}

/** Returns the variables that a target assigns to. */
export function namesOf(target: Target): string[] {
  if (target.kind === "unpack") return target.targets.flatMap(namesOf);
  return target.kind === "variable" ? [target.name] : [];
}

function present<T>(items: (T | null)[]): T[] {
  return items.filter((item) => item !== null);
}

const NONE: readonly Node[] = [];

/** Returns the nodes directly inside `node`, in the order in which they are written. */
export function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case "text":
    case "literal":
    case "float":
    case "name":
    case "break":
    case "continue":
    case "docs":
      return NONE;
    case "output":
    case "do":
    case "set":
      return [node.value];
    case "list":
    case "tuple":
    case "concat":
      return node.items;
    case "dict":
      return node.entries.flatMap(({ key, value }) => [key, value]);
    case "attribute":
      return [node.object];
    case "item":
      return [node.object, node.key];
    case "slice":
      return present([node.object, node.lower, node.upper, node.step]);
    case "call":
      return [node.callee, ...argumentsOf(node)];
    case "filter":
      return [node.value, ...argumentsOf(node.filter)];
    case "test":
      return [node.value, ...argumentsOf(node.test)];
    case "unary":
      return [node.operand];
    case "binary":
    case "logical":
      return [node.left, node.right];
    case "compare":
      return [node.first, ...node.rest.map(({ operand }) => operand)];
    case "conditional":
      return present([node.value, node.test, node.otherwise]);
    case "if": {
      const children: Node[] = [];
      for (const { test, body } of node.branches) {
        children.push(test);
        for (const statement of body) children.push(statement);
      }
      return children.concat(node.otherwise);
    }
    case "for":
      return present<Node>([node.iterable, node.condition]).concat(node.body, node.otherwise);
    case "set_block":
    case "filter_block":
      return [...node.filters.flatMap(argumentsOf), ...node.body];
    case "with":
      return [...node.bindings.map(({ value }) => value), ...node.body];
    case "macro":
      return [...defaultsOf(node.parameters), ...node.body];
    case "call_block":
      return [...defaultsOf(node.parameters), node.call, ...node.body];
    case "snapshot":
    case "block":
      return node.body;
    case "autoescape":
      return [node.enabled, ...node.body];
    case "load":
      return [node.template];
  }
}

/** Visits every node, parents first. Returning `false` from `visit` skips a node's children. */
export function walk(root: Ast | readonly Node[], visit: (node: Node) => boolean | void): void {
  const pending: Node[] = ("body" in root ? root.body : root).toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue;
    const children = childrenOf(node);
    for (let index = children.length - 1; index >= 0; index--) pending.push(children[index]);
  }
}
