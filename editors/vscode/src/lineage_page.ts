import { Graph, layout } from "@dagrejs/dagre";
import type { Neighbourhood } from "../../../lib/lsp/protocol.ts";
import { escaped, type Page } from "./panel.ts";

/** The command that a box links to. It is given the resource's file. */
export const OPEN_COMMAND = "sluice.openResource";

const [CHARACTER_WIDTH, PADDING, HEIGHT] = [7.3, 10, 38];

const STYLE = `
svg { display: block; font: 12px monospace; }
rect { fill: var(--vscode-editorWidget-background); stroke: var(--vscode-descriptionForeground); }
a:hover rect, a:focus rect, .own rect { stroke: var(--vscode-focusBorder); stroke-width: 2.5; }
text { fill: var(--vscode-foreground); }
.type { fill: var(--vscode-descriptionForeground); font-size: 10px; }
path { fill: none; stroke: var(--vscode-descriptionForeground); }`;

/** Draws data flowing downwards, since a panel beside the editor is narrow. */
export function lineagePage({ nodes, omitted }: Neighbourhood): Page {
  const graph = new Graph().setGraph({ nodesep: 14, ranksep: 34, marginx: 12, marginy: 4 });
  for (const { id, name, type, parents } of nodes) {
    const width = Math.max(name.length, type.length) * CHARACTER_WIDTH + 2 * PADDING;
    graph.setNode(id, { width, height: HEIGHT });
    for (const parent of parents) graph.setEdge(parent, id, {});
  }
  layout(graph);
  const arrows = graph.edges().map((edge) => {
    const points = (graph.edge(edge).points as { x: number; y: number }[]).map(({ x, y }) =>
      `${x} ${y}`
    );
    return `<path d="M${points.join("L")}" marker-end="url(#arrow)"/>`;
  });
  const boxes = nodes.map(({ id, name, type, uri }, at) => {
    const { x, y, width } = graph.node(id);
    const link = `command:${OPEN_COMMAND}?${encodeURIComponent(JSON.stringify([uri]))}`;
    return `<a href="${escaped(link)}" class="${at === 0 ? "own" : ""}">
<g transform="translate(${x - width / 2} ${
      y - HEIGHT / 2
    })"><rect width="${width}" height="${HEIGHT}" rx="4"/>
<text x="${PADDING}" y="14" class="type">${escaped(type)}</text><text x="${PADDING}" y="29">${
      escaped(name)
    }</text></g></a>`;
  });
  const { width, height } = graph.graph();
  const note = omitted > 0 ? ` ${omitted} more lie further away.` : "";
  const body =
    `<p>Choose a box to open its file.${note}</p><svg width="${width}" height="${height}">
<marker id="arrow" markerWidth="8" markerHeight="8" refX="7" refY="4" orient="auto"><path d="M1 1L7 4L1 7"/></marker>
${arrows.join("")}${boxes.join("")}</svg>`;
  return { style: STYLE, body };
}
