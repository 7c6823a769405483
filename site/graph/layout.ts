import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from "@dagrejs/dagre";
import { type Box, type Diagram, edgeKey } from "./diagram.ts";
import { boxWidthFor } from "./labels.ts";

/** The height of a box without rows. */
export const HEAD_HEIGHT = 48;
/** The height of one column's row in a box. */
export const ROW_HEIGHT = 26;

/** Dagre's time grows with the ranks that edges cross, so beyond this sum some are not routed. */
const MOST_CROSSED_RANKS = 700;
const MARGIN = 16;
const COLUMN_GAP = 52;
const ROW_GAP = 18;

/** A place in a drawing. */
export interface Point {
  x: number;
  y: number;
}

/** A rectangle, by its top left corner. */
export interface Area extends Point {
  width: number;
  height: number;
}

/** Where the parts of a diagram go. */
export interface Layout {
  width: number;
  height: number;
  /** All boxes are equally wide, so that they form columns. */
  boxWidth: number;
  boxes: Map<string, Area>;
  /** For an edge that skips columns, the middle of the gap that it takes through each. */
  routes: Map<string, Point[]>;
}

/** Lays a diagram out from left to right. */
export function layOut(diagram: Diagram): Layout {
  const boxWidth = boxWidthFor(diagram.boxes);
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({
    rankdir: "LR",
    nodesep: ROW_GAP,
    edgesep: 10,
    ranksep: COLUMN_GAP,
    marginx: MARGIN,
    marginy: MARGIN,
  });
  // Dagre keeps nodes in plain objects, which a folder called "constructor" would upset.
  const linked = new Set(diagram.edges.flatMap(({ from, to }) => [from, to]));
  const inGraph = diagram.boxes.filter(({ id }) => linked.has(id));
  const names = new Map(inGraph.map(({ id }, at) => [id, `n${at}`]));
  // Dagre stacks what it is given from the bottom up.
  for (const box of inGraph.toReversed()) {
    graph.setNode(names.get(box.id)!, { width: boxWidth, height: heightOf(box) });
  }
  const routed = edgesToRoute(diagram).reverse();
  for (const { from, to, minlen } of routed) {
    graph.setEdge(names.get(from)!, names.get(to)!, { minlen });
  }
  if (names.size > 0) layout(graph);

  const boxes = new Map(Array.from(names, ([id, name]) => {
    const { x, y, width, height } = graph.node(name);
    return [id, { x: x! - width / 2, y: y! - height / 2, width, height }];
  }));
  const routes = new Map(routed.map(({ from, to }) => {
    // Between its two ends, an edge has points in the columns and in the gaps between them, by turns.
    const points = graph.edge(names.get(from)!, names.get(to)!).points!.slice(1, -1);
    return [edgeKey(from, to), points.filter((_, at) => at % 2 === 1)];
  }));
  const { width = 0, height = 0 } = graph.graph();
  const loose = diagram.boxes.filter(({ id }) => !linked.has(id));
  return withGrid({ width, height, boxWidth, boxes, routes }, loose);
}

function heightOf({ rows }: Box): number {
  return HEAD_HEIGHT + (rows.length && rows.length * ROW_HEIGHT + 4);
}

/** Adds boxes that have no edge in rows below the rest. Dagre would stack them in one tall column. */
function withGrid(layout: Layout, loose: readonly Box[]): Layout {
  if (loose.length === 0) return layout;
  const { boxWidth, boxes } = layout;
  const step = boxWidth + COLUMN_GAP;
  const perRow = Math.max(Math.round(layout.width / step), Math.ceil(Math.sqrt(loose.length / 3)));
  let y = layout.height + MARGIN;
  for (let first = 0; first < loose.length; first += perRow) {
    const row = loose.slice(first, first + perRow);
    for (const [at, box] of row.entries()) {
      boxes.set(box.id, { x: MARGIN + at * step, y, width: boxWidth, height: heightOf(box) });
    }
    y += Math.max(...row.map(heightOf)) + ROW_GAP;
  }
  const width = Math.min(perRow, loose.length) * step - COLUMN_GAP + 2 * MARGIN;
  return { ...layout, width: Math.max(layout.width, width), height: y - ROW_GAP + MARGIN };
}

/** Returns all edges, or the shortest, each with the length that keeps the others pointing right. */
function edgesToRoute({ edges }: Diagram): { from: string; to: string; minlen: number }[] {
  const incoming = Map.groupBy(edges, ({ to }) => to);
  const depths = new Map<string, number>();
  function depthOf(id: string): number {
    if (depths.has(id)) return depths.get(id)!;
    // Folders can form a cycle, which this ends.
    depths.set(id, -1);
    depths.set(id, Math.max(-1, ...(incoming.get(id) ?? []).map(({ from }) => depthOf(from))) + 1);
    return depths.get(id)!;
  }
  const spans = edges.map((edge) => ({ ...edge, minlen: depthOf(edge.to) - depthOf(edge.from) }));
  if (spans.reduce((sum, { minlen }) => sum + Math.abs(minlen), 0) <= MOST_CROSSED_RANKS) {
    return edges.map((edge) => ({ ...edge, minlen: 1 }));
  }
  // The edges that join what is not yet joined come first: they fix every box's column.
  const leaders = new Map<string, string>();
  const leaderOf = (id: string): string => leaders.has(id) ? leaderOf(leaders.get(id)!) : id;
  const joining = new Set<typeof spans[number]>();
  const forward = spans.filter(({ minlen }) => minlen > 0).sort((a, b) => a.minlen - b.minlen);
  for (const edge of forward) {
    const [from, to] = [leaderOf(edge.from), leaderOf(edge.to)];
    if (from === to) continue;
    leaders.set(to, from);
    joining.add(edge);
  }
  let left = MOST_CROSSED_RANKS - joining.size;
  return forward.filter((edge) => joining.has(edge) || (left -= edge.minlen) >= 0);
}
