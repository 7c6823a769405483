import { IMPLICIT_PARAMETERS } from "../runtime/macro.ts";
import type { Ast, Expression, Statement } from "../syntax/ast.ts";
import { defaultsOf } from "../syntax/walk.ts";
import { namesBoundBy, type NameUses, scanExpressions, scanScope } from "./scoping.ts";

/** Returns every name that a template may look up in its scope, Jinja's globals included. */
export function freeNames(root: Ast | readonly Statement[]): Set<string> {
  const free = new Set<string>();
  collect("body" in root ? root.body : root, [], new Set(), free);
  return free;
}

function collect(
  body: readonly Statement[],
  header: readonly Expression[],
  outer: ReadonlySet<string>,
  free: Set<string>,
): void {
  const bound = new Set(outer);
  const uses: NameUses = {
    read: (name) => void (bound.has(name) || free.add(name)),
    assign: (name, always) => void (always && bound.add(name)),
  };
  scanExpressions(header, uses);
  scanScope(body, uses);
  for (const node of scopedStatements(body)) {
    const own = node.kind === "set_block" ? [] : namesBoundBy(node);
    const inside = (...implicit: string[]) => new Set([...bound, ...own, ...implicit]);
    if (node.kind === "for") {
      collect([], node.condition ? [node.condition] : [], inside(), free);
      collect(node.body, [], inside("loop"), free);
      collect(node.otherwise, [], bound, free);
    } else if (node.kind === "macro" || node.kind === "call_block") {
      collect(node.body, defaultsOf(node.parameters), inside(...IMPLICIT_PARAMETERS), free);
    } else {
      collect(node.body, [], inside(), free);
    }
  }
}

/** Returns the statements that open a scope directly inside the scope of `body`. */
function scopedStatements(body: readonly Statement[]): Extract<Statement, { body: unknown }>[] {
  return body.flatMap((node) => {
    if (node.kind !== "if") return "body" in node ? [node] : [];
    return [...node.branches.map((branch) => branch.body), node.otherwise]
      .flatMap(scopedStatements);
  });
}
