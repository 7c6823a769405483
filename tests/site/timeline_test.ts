import assert from "node:assert/strict";
import { buildGraph } from "../../lib/graph/mod.ts";
import type { RunStep } from "../../lib/site/mod.ts";
import { criticalPath } from "../../lib/site/timeline.ts";
import { parse } from "../parser/parsed_project.ts";

const { manifest } = await parse({
  "models/quick.sql": "select 1",
  "models/slow.sql": "select 1",
  "models/lone.sql": "select 1",
  "models/inlined.sql": "{{ config(materialized='ephemeral') }} select * from {{ ref('slow') }}",
  "models/last.sql": "select * from {{ ref('quick') }}, {{ ref('inlined') }}",
  "tests/check.sql": "select * from {{ ref('quick') }}",
});

/** `seconds` gives how long each node took, by name. */
function pathOf(command: string, seconds: Record<string, number>): string[] {
  const steps = Object.entries(seconds).map(([name, end]): RunStep => {
    const id = Object.keys(manifest.nodes).find((id) => id.endsWith(`.${name}`)) ??
      `model.gone.${name}`;
    return { id, thread: "Thread-1", start: 0, end, status: "success" };
  });
  return criticalPath({ command, steps }, manifest, buildGraph(manifest))
    .map((id) => manifest.nodes[id].name);
}

Deno.test("the critical path is the longest chain, also through nodes that did not run", () => {
  assert.deepEqual(pathOf("run", { quick: 1, slow: 3, last: 2, lone: 4 }), ["slow", "last"]);
  assert.deepEqual(pathOf("run", { quick: 1, slow: 3, last: 2, lone: 6 }), ["lone"]);
});

Deno.test("in a build, the critical path runs through the tests that hold a model back", () => {
  const seconds = { quick: 1, check: 3, slow: 3, last: 2 };
  assert.deepEqual(pathOf("build", seconds), ["quick", "check", "last"]);
});

Deno.test("a node that has left the project is not on the critical path", () => {
  assert.deepEqual(pathOf("run", { quick: 1, removed: 9 }), ["quick"]);
});
