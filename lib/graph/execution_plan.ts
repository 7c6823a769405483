import type { Manifest } from "../manifest/mod.ts";
import { ancestors, Graph } from "./graph.ts";
import { testGroups } from "./test_edges.ts";

/**
 * Returns, for each step, the steps that it waits for, parents first.
 *
 * A step that is not in `selected` is a gate: it runs nothing and hands on a skip. Gates keep the
 * order through unselected nodes without joining every node above them to every node below.
 *
 * With `testsBlock`, as in `build`, data tests come before the nodes downstream of what they test,
 * and unit tests come before their model, one at a time. A unit test whose model is not selected
 * has no step.
 */
export function executionPlan(
  manifest: Manifest,
  graph: Graph,
  selected: ReadonlySet<string>,
  { testsBlock }: { testsBlock: boolean },
): Map<string, string[]> {
  const waits = testsBlock ? withTestEdges(manifest, graph, selected) : graph;
  const needed = ancestors(waits, selected);
  const plan = new Map<string, string[]>();
  // An unselected node that waits for one step needs no gate: that step stands in for it.
  const standIns = new Map<string, string>();
  for (const id of waits.order) {
    if (!selected.has(id) && !needed.has(id)) continue;
    const steps = new Set<string>();
    for (const parent of waits.parents(id)) {
      const step = standIns.get(parent);
      if (step !== undefined) steps.add(step);
    }
    if (selected.has(id) || steps.size > 1) {
      plan.set(id, [...steps]);
      standIns.set(id, id);
    } else {
      for (const step of steps) standIns.set(id, step);
    }
  }
  return plan;
}

function withTestEdges(manifest: Manifest, graph: Graph, selected: ReadonlySet<string>): Graph {
  const waits = new Map<string, string[]>();
  for (const id of graph.ids) {
    if (!(id in manifest.unit_tests)) waits.set(id, [...graph.parents(id)]);
  }
  for (const { tests, blocks } of testGroups(manifest, graph, selected)) {
    const gate = `after ${tests[0]}`;
    waits.set(gate, tests);
    for (const id of blocks) waits.get(id)!.push(gate);
  }
  const unitTests = [...selected].filter((id) => id in manifest.unit_tests);
  for (const [model, tests] of Map.groupBy(unitTests, (id) => graph.parents(id)[0])) {
    if (!selected.has(model)) continue;
    const inputs = waits.get(model)!;
    tests.sort().forEach((test, at) => waits.set(test, at === 0 ? inputs : [tests[at - 1]]));
    waits.set(model, [...inputs, ...tests]);
  }
  return new Graph(waits);
}
