import type { Manifest } from "../manifest/mod.ts";
import type { Graph } from "./graph.ts";
import { isTestId } from "./members.ts";

/** Data tests that read the same nodes, and so hold back the same nodes. */
export interface TestGroup {
  tests: string[];
  reads: readonly string[];
  /** The first nodes that have all of `reads` upstream. The rest wait through these. */
  blocks: string[];
}

const GROUPS_PER_PASS = 32;

/**
 * Finds what each selected data test holds back in `build`: the nodes that are downstream of
 * everything it reads. Holding back any other node could close a cycle.
 */
export function testGroups(
  manifest: Manifest,
  graph: Graph,
  selected: ReadonlySet<string>,
): TestGroup[] {
  const byReads = new Map<string, TestGroup>();
  for (const id of selected) {
    const reads = graph.parents(id);
    if (!id.startsWith("test.") || reads.length === 0) continue;
    const key = reads.toSorted().join("\n");
    if (!byReads.has(key)) byReads.set(key, { tests: [], reads, blocks: [] });
    byReads.get(key)!.tests.push(id);
  }
  const canBeHeld = (id: string) => !isTestId(id) && id in manifest.nodes;
  const groups = [...byReads.values()];
  for (const group of groups) {
    if (group.reads.length === 1) group.blocks = firstBelow(graph, group.reads[0], canBeHeld);
  }
  blockBelowSeveral(graph, groups.filter(({ reads }) => reads.length > 1), canBeHeld);
  return groups;
}

function firstBelow(graph: Graph, id: string, canBeHeld: (id: string) => boolean): string[] {
  const below = new Set(graph.children(id));
  for (const child of below) {
    if (canBeHeld(child)) continue;
    for (const grandchild of graph.children(child)) below.add(grandchild);
  }
  return [...below].filter(canBeHeld);
}

/** Gives each group one bit, so that one pass down the DAG serves 32 groups. */
function blockBelowSeveral(
  graph: Graph,
  groups: TestGroup[],
  canBeHeld: (id: string) => boolean,
): void {
  if (groups.length === 0) return;
  const ids = graph.order.filter((id) => !isTestId(id));
  const position = new Map(ids.map((id, index) => [id, index]));
  const parents = ids.map((id) => graph.parents(id).map((parent) => position.get(parent)!));
  const holdable = ids.map(canBeHeld);
  const startOf = ({ reads }: TestGroup) => Math.min(...reads.map((id) => position.get(id)!));
  const starts = new Map(groups.map((group) => [group, startOf(group)]));
  groups.sort((a, b) => a.reads.length - b.reads.length || starts.get(a)! - starts.get(b)!);

  for (let from = 0; from < groups.length; from += GROUPS_PER_PASS) {
    const batch = groups.slice(from, from + GROUPS_PER_PASS);
    // Nothing that comes before the first node that these tests read can be below it.
    const start = Math.min(...batch.map((group) => starts.get(group)!));
    const belowAll = new Int32Array(ids.length).fill(-1);
    for (let nth = 0; nth < batch.at(-1)!.reads.length; nth++) {
      const atOrBelow = new Int32Array(ids.length);
      batch.forEach(({ reads }, bit) => {
        atOrBelow[position.get(reads[nth] ?? reads[0])!] |= 1 << bit;
      });
      for (let node = start; node < ids.length; node++) {
        const inherited = unionOf(atOrBelow, parents[node]);
        atOrBelow[node] |= inherited;
        belowAll[node] &= inherited;
      }
    }
    const held = new Int32Array(ids.length);
    for (let node = start; node < ids.length; node++) {
      if (belowAll[node] === 0) continue;
      held[node] = unionOf(held, parents[node]);
      const fresh = holdable[node] ? belowAll[node] & ~held[node] : 0;
      if (fresh === 0) continue;
      held[node] |= fresh;
      batch.forEach(({ blocks }, bit) => {
        if (fresh & (1 << bit)) blocks.push(ids[node]);
      });
    }
  }
}

function unionOf(masks: Int32Array, nodes: readonly number[]): number {
  let union = 0;
  for (let index = 0; index < nodes.length; index++) union |= masks[nodes[index]];
  return union;
}
