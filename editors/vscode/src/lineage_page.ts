import type { Neighbourhood } from "../../../lib/lsp/protocol.ts";
import { escaped, type Page } from "./panel.ts";

/** The command that a name links to. It is given the resource's file. */
export const OPEN_COMMAND = "sluice.openResource";

const [ROW, LANE, CHARACTER] = [24, 13, 8];
const COLOURS = ["blue", "orange", "green", "purple", "red", "yellow"];

const STYLE = `
svg { display: block; margin: 0 4px; font: 13px var(--vscode-editor-font-family); }
rect { fill: transparent; }
a:hover rect, a:focus rect { fill: var(--vscode-list-hoverBackground); }
a.own rect { fill: var(--vscode-list-inactiveSelectionBackground); }
text { fill: var(--vscode-foreground); }
.own text { font-weight: bold; }
tspan { fill: var(--vscode-descriptionForeground); font-size: 11px; font-weight: normal; }
path { fill: none; stroke: currentColor; stroke-width: 1.5; pointer-events: none; }
circle { fill: currentColor; pointer-events: none; }
svg:has(a:hover) path { opacity: 0.12; }
${COLOURS.map((name) => `.${name} { color: var(--vscode-charts-${name}); }`).join("\n")}`;

/**
 * Draws a row for each resource, with lines at the left as in a graph of commits. Unlike boxes and
 * arrows, that stays readable in a narrow panel, whatever the names and however many the edges.
 */
export function lineagePage({ id: own, nodes, omitted }: Neighbourhood): Page {
  const lanes = lanesOf(nodes);
  const rowOf = new Map(nodes.map(({ id }, row) => [id, row]));
  const [x, y] = [(row: number) => (lanes[row] + 1) * LANE, (row: number) => (row + 0.5) * ROW];
  const colour = (row: number): string => COLOURS[row % COLOURS.length];
  const left = (Math.max(...lanes) + 2) * LANE;
  const width = left + (Math.max(...nodes.map(({ name }) => name.length)) + 20) * CHARACTER;
  const ownParents = nodes[rowOf.get(own)!].parents;

  const rows = nodes.map(({ id, name, type, uri, parents }, row) => {
    const link = `command:${OPEN_COMMAND}?${encodeURIComponent(JSON.stringify([uri]))}`;
    const kin = ownParents.includes(id) ? ", parent" : parents.includes(own) ? ", child" : "";
    return `<a id="r${row}" href="${escaped(link)}" class="${id === own ? "own" : ""}">
<rect y="${row * ROW}" width="${width}" height="${ROW}"/>
<text x="${left}" y="${y(row) + 4}">${escaped(name)} <tspan>${
      escaped(type)
    }${kin}</tspan></text></a>`;
  });
  const lines = nodes.flatMap(({ parents }, to) =>
    parents.map((parent) => {
      const from = rowOf.get(parent)!;
      const bend = Math.sign(x(to) - x(from)) * LANE;
      const path = `M${x(from)} ${y(from)}V${y(to) - LANE}q0 ${LANE} ${bend} ${LANE}H${x(to)}`;
      return `<path class="r${from} r${to} ${colour(from)}" d="${path}"/>`;
    })
  );
  const dots = nodes.map((_, row) =>
    `<circle class="${colour(row)}" cx="${x(row)}" cy="${y(row)}" r="4"/>`
  );
  const pointed = nodes.map((_, row) => `svg:has(#r${row}:hover) path.r${row}`);
  const note = omitted > 0 ? ` ${omitted} more lie further away.` : "";
  return {
    style: `${STYLE}\n${pointed.join()} { opacity: 1; }`,
    body:
      `<p>Data flows downwards. Point at a row for its own lines, and click to open it.${note}</p>
<svg width="${width}" height="${nodes.length * ROW}">${
        [...rows, ...lines, ...dots].join("")
      }</svg>`,
  };
}

/** Gives each resource the first lane that is free, which it keeps down to its last child. */
function lanesOf(nodes: Neighbourhood["nodes"]): number[] {
  const heldUntil: number[] = [];
  return nodes.map(({ id }, row) => {
    const free = heldUntil.findIndex((last) => last <= row);
    const lane = free === -1 ? heldUntil.length : free;
    heldUntil[lane] = Math.max(row, nodes.findLastIndex(({ parents }) => parents.includes(id)));
    return lane;
  });
}
