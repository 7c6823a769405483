import type { ColumnTree } from "./column_tree.ts";

const FORMATS: Record<string, (tree: ColumnTree, isDownstream: boolean) => string> = {
  text: (tree) => linesOf(tree, "", "", []).join("\n"),
  json: (tree) => JSON.stringify(tree, null, 2),
  mermaid: flowchartOf,
};

/** Writes a tree as `text`, `json` or `mermaid`. */
export function formatTree(tree: ColumnTree, format: string, isDownstream: boolean): string {
  return FORMATS[format](tree, isDownstream);
}

function labelOf({ name, column }: ColumnTree): string {
  // A quoted name can hold anything, even a line break or a terminal's escape.
  return (column === null ? name : `${name}.${column}`).replace(/\p{Cc}/gu, " ");
}

function linesOf(tree: ColumnTree, lead: string, indent: string, lines: string[]): string[] {
  const { kind, problem, repeated, children } = tree;
  const note = kind === "filter" ? "its rows depend on it" : problem ? `${kind}: ${problem}` : kind;
  lines.push(
    `${lead}${labelOf(tree)} (${note.replace(/\s+/g, " ")}${repeated ? ", see above" : ""})`,
  );
  children.forEach((child, at) => {
    const isLast = at === children.length - 1;
    linesOf(child, indent + (isLast ? "└─ " : "├─ "), indent + (isLast ? "   " : "│  "), lines);
  });
  return lines;
}

/** Arrows follow the data, and are labelled with how the column that they point at is made. */
function flowchartOf(root: ColumnTree, isDownstream: boolean): string {
  const ids = new Map<string, string>();
  const boxes: string[] = [];
  const arrows = new Set<string>();
  function draw(tree: ColumnTree): string {
    const id = ids.getOrInsertComputed(`${tree.node}\0${tree.column ?? ""}`, () => {
      const label = labelOf(tree) + (tree.kind === "unknown" ? " (unknown)" : "");
      const text = label.replace(/["#&<>`%]/g, (sign) => `#${sign.charCodeAt(0)};`);
      boxes.push(`  c${ids.size}["${text}"]`);
      return `c${ids.size}`;
    });
    for (const child of tree.children) {
      const other = draw(child);
      const [from, to, { kind }] = isDownstream ? [id, other, child] : [other, id, tree];
      arrows.add(
        `  ${from} ${kind === "unknown" || kind === "filter" ? "-.->" : "-->"}|${kind}| ${to}`,
      );
    }
    return id;
  }
  draw(root);
  return ["flowchart LR", ...boxes, ...arrows].join("\n");
}
