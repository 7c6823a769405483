import type { Arguments, Ast, Expression, Node, NodeOf } from "../syntax/ast.ts";
import { walk } from "../syntax/walk.ts";

/** A call of `name(...)` or `package.name(...)`. The "package" may be any variable. */
export interface NamedCall {
  name: string;
  package?: string;
  node: NodeOf<"call">;
  /** For `adapter.dispatch`, when the macro's name is a string literal. */
  dispatch?: { macro: string; /** Set when it is a string literal too. */ namespace?: string };
}

/** Returns the calls of a template in the order in which they are written, run or not. */
export function findCalls(root: Ast | readonly Node[]): NamedCall[] {
  const calls: NamedCall[] = [];
  walk(root, (node) => {
    const call = node.kind === "call" && namedCall(node);
    if (call) calls.push(call);
  });
  return calls;
}

/** Describes a call, unless what it calls is computed. */
export function namedCall(node: NodeOf<"call">): NamedCall | undefined {
  const { callee } = node;
  if (callee.kind === "name") return { name: callee.name, node };
  if (callee.kind !== "attribute" || callee.object.kind !== "name") return undefined;
  const call: NamedCall = { name: callee.name, package: callee.object.name, node };
  if (call.package !== "adapter" || call.name !== "dispatch") return call;
  const macro = stringIn(argumentOf(node, 0, "macro_name"));
  const namespace = stringIn(argumentOf(node, 1, "macro_namespace"));
  if (macro !== undefined) call.dispatch = { macro, namespace };
  return call;
}

/** Returns the argument that is given at `position` or under `name`. */
export function argumentOf(
  call: Arguments,
  position: number,
  name: string,
): Expression | undefined {
  return call.args[position] ?? call.keywords.find((keyword) => keyword.name === name)?.value;
}

function stringIn(node: Expression | undefined): string | undefined {
  return node?.kind === "literal" && typeof node.value === "string" ? node.value : undefined;
}
