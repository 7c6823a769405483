import type { Expression, Node, Statement, Target } from "../syntax/ast.ts";
import { argumentsOf, namesOf, walk } from "../syntax/walk.ts";

/** Hears how one scope uses names, in the order in which it does. */
export interface NameUses {
  read(name: string): void;
  /** `always` is false for an assignment that an `if` may skip. */
  assign(name: string, always: boolean): void;
}

/** dbt renames the macros that a template defines, which hides them from that template. */
export function hiddenMacroName(macroName: string): string {
  return `dbt_macro__${macroName}`;
}

/** Reports the names that expressions read. */
export function scanExpressions(expressions: readonly Expression[], uses: NameUses): void {
  walk(expressions, (node) => {
    if (node.kind === "name") uses.read(node.name);
  });
}

/**
 * Reports the names that statements use in their own scope. The body of an `if` belongs to that
 * scope; every other body is a scope of its own and is left out.
 */
export function scanScope(body: readonly Statement[], uses: NameUses, always = true): void {
  for (const node of body) {
    if (node.kind === "if") {
      for (const branch of node.branches) {
        scanExpressions([branch.test], uses);
        scanScope(branch.body, uses, false);
      }
      scanScope(node.otherwise, uses, false);
    } else if (node.kind === "macro") {
      uses.assign(hiddenMacroName(node.macroName), always);
      uses.assign(node.macroName, false);
    } else if (node.kind !== "text") {
      scanExpressions(outerExpressions(node), uses);
      if (node.kind === "set" || node.kind === "set_block") scanTarget(node.target, uses, always);
    }
  }
}

function scanTarget(target: Target, uses: NameUses, always: boolean): void {
  if (target.kind === "variable") uses.assign(target.name, always);
  else if (target.kind === "field") uses.read(target.namespace);
  else for (const part of target.targets) scanTarget(part, uses, always);
}

/** Returns the expressions of a tag that are evaluated in the scope around it. */
function outerExpressions(node: Statement): Expression[] {
  switch (node.kind) {
    case "output":
    case "do":
    case "set":
      return [node.value];
    case "for":
      return [node.iterable];
    case "call_block":
      return [node.call];
    case "with":
      return node.bindings.map(({ value }) => value);
    case "filter_block":
    case "set_block":
      return node.filters.flatMap(argumentsOf);
    case "autoescape":
      return [node.enabled];
    case "load":
      return [node.template];
    default:
      return [];
  }
}

/**
 * Returns those of `names` that a body reads before it binds them, at any depth. This is how
 * Jinja decides whether a macro takes `caller`, `varargs` and `kwargs`.
 */
export function namesReadFirst(body: readonly Statement[], names: readonly string[]): Set<string> {
  const undecided = new Set(names);
  const found = new Set<string>();
  walk(body, (node) => {
    if (node.kind === "name" && undecided.delete(node.name)) found.add(node.name);
    for (const name of namesBoundBy(node)) undecided.delete(name);
    return undecided.size > 0;
  });
  return found;
}

const NO_NAMES: readonly string[] = [];

/** Returns the variables that a tag's own header binds. */
export function namesBoundBy(node: Node): readonly string[] {
  switch (node.kind) {
    case "set":
    case "set_block":
    case "for":
      return namesOf(node.target);
    case "with":
      return node.bindings.flatMap(({ target }) => namesOf(target));
    case "macro":
    case "call_block":
      return node.parameters.map(({ name }) => name);
    default:
      return NO_NAMES;
  }
}
