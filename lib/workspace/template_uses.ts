import { SluiceError } from "../errors/mod.ts";
import type { TemplateUses } from "../graph/mod.ts";
import {
  argumentOf,
  type Ast,
  type Expression,
  freeNames,
  hasJinja,
  literalValue,
  type Node,
  parseTemplate,
  walk,
} from "../jinja/mod.ts";

const READS_VAR = ["var", "var.has_var", "builtins.var"];

/** Reads what a template names, in every branch, without rendering it. */
export function templateUses(text: string): TemplateUses {
  const uses: TemplateUses = { called: [], passed: [], vars: [], anyVar: false };
  const ast = hasJinja(text) ? parsed(text) : undefined;
  if (!ast) return uses;
  const free = freeNames(ast);
  const nameOf = (node: Node): string | undefined => {
    if (node.kind === "name") return free.has(node.name) ? node.name : undefined;
    if (node.kind !== "attribute" && node.kind !== "item") return undefined;
    const owner = node.object.kind === "name" ? nameOf(node.object) : undefined;
    const member = node.kind === "attribute" ? node.name : textIn(node.key);
    if (owner === undefined || member === undefined) return undefined;
    return owner === "context" ? member : `${owner}.${member}`;
  };
  const callees = new Set<Node>();
  walk(ast, (node) => {
    if (node.kind === "call") {
      callees.add(node.callee);
      if (!READS_VAR.includes(nameOf(node.callee) ?? "")) return;
      const name = textIn(argumentOf(node, 0, "var_name"));
      if (name === undefined) uses.anyVar = true;
      else uses.vars.push(name);
      return;
    }
    const name = nameOf(node);
    if (name === undefined) return;
    // A call through `context['name']` is not among the calls that the manifest lists.
    const isCall = callees.has(node) && node.kind !== "item";
    (isCall ? uses.called : uses.passed).push(name);
    uses.anyVar ||= name === "var" && !callees.has(node);
    return false;
  });
  return uses;
}

function textIn(node: Expression | undefined): string | undefined {
  const value = node && literalValue(node);
  return typeof value === "string" ? value : undefined;
}

/** Python code and settings may hold braces that are no template. */
function parsed(text: string): Ast | undefined {
  try {
    return parseTemplate({ path: "", text });
  } catch (error) {
    if (error instanceof SluiceError) return undefined;
    throw error;
  }
}
