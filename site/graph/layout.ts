import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from "@dagrejs/dagre";
import { type Diagram, edgeKey } from "./diagram.ts";

/** The height of a box without rows. */
export const HEAD_HEIGHT = 48;
/** The height of one column's row in a box. */
export const ROW_HEIGHT = 26;
/** About how wide one character of a title is. */
export const CHARACTER_WIDTH = 7.3;
/** The part of a box's width that its title cannot use. */
export const BOX_PADDING = 62;

/** Dagre's time grows with the ranks that edges cross, so beyond this sum some are not routed. */
const MOST_CROSSED_RANKS = 700;
const MARGIN = 16;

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
  const longest = Math.max(
    ...diagram.boxes.flatMap(({ title, rows }) => [
      title.length,
      ...rows.map(({ column, kind }) => column.length + kind.length - 2),
    ]),
    14,
  );
  const boxWidth = Math.ceil(Math.min(longest, 34) * CHARACTER_WIDTH + BOX_PADDING);
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({
    rankdir: "LR",
    nodesep: 18,
    edgesep: 10,
    ranksep: 52,
    marginx: MARGIN,
    marginy: MARGIN,
  });
  // Dagre keeps nodes in plain objects, which a folder called "constructor" would upset.
  const names = new Map(diagram.boxes.map(({ id }, at) => [id, `n${at}`]));
  // Dagre stacks what it is given from the bottom up.
  for (const { id, rows } of diagram.boxes.toReversed()) {
    const height = HEAD_HEIGHT + (rows.length && rows.length * ROW_HEIGHT + 4);
    graph.setNode(names.get(id)!, { width: boxWidth, height });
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
  return { width, height, boxWidth, boxes, routes };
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
