import assert from "node:assert/strict";
import { EventBus } from "../../lib/events/mod.ts";
import { buildGraph, executionPlan, selectNodes } from "../../lib/graph/mod.ts";
import { wildcard } from "../../lib/graph/wildcard.ts";
import { madeUpManifest } from "./made_up_manifest.ts";

const model = (name: string | number) => `model.p.m${name}`;

function edgeCount(plan: Map<string, string[]>): number {
  return [...plan.values()].reduce((sum, waits) => sum + waits.length, 0);
}

Deno.test("a cycle is reported with its own path and nothing that merely hangs on it", () => {
  const manifest = madeUpManifest([
    ["model.p.below", ["model.p.a"]],
    ["model.p.a", ["model.p.above", "model.p.c"]],
    ["model.p.b", ["model.p.a"]],
    ["model.p.c", ["model.p.b"]],
    ["model.p.above", []],
  ]);
  assert.throws(() => buildGraph(manifest), {
    message: "Found a cycle: model.p.a --> model.p.b --> model.p.c --> model.p.a",
  });
});

Deno.test("a model that reads itself is a cycle", () => {
  const manifest = madeUpManifest([["model.p.a", ["model.p.a"]]]);
  assert.throws(() => buildGraph(manifest), /model\.p\.a --> model\.p\.a/);
});

Deno.test("a chain of 20,000 tested models is selected and planned with few edges", () => {
  const length = 20_000;
  const manifest = madeUpManifest(
    Array.from({ length }, (_, n): [string, string[]][] => [
      [model(n), n > 0 ? [model(n - 1)] : []],
      [`test.p.t${n}`, n % 10 === 1 ? [model(n), model(n - 1)] : [model(n)]],
    ]).flat(),
  );
  const graph = buildGraph(manifest);
  const selected = selectNodes(manifest, graph, {
    flags: { select: ["@m100"] },
    resourceTypes: ["model", "test"],
    events: new EventBus(),
  });
  assert.equal(selected.size, 2 * length);
  assert.ok(edgeCount(executionPlan(manifest, graph, selected, { testsBlock: true })) < 4 * length);

  const ends = new Set([model(0), model(length - 1)]);
  assert.deepEqual(
    executionPlan(manifest, graph, ends, { testsBlock: true }),
    new Map([[model(0), []], [model(length - 1), [model(0)]]]),
  );
});

Deno.test("an unselected hub keeps the order without joining all above it to all below", () => {
  const above = Array.from({ length: 500 }, (_, n) => model(`up${n}`));
  const below = Array.from({ length: 500 }, (_, n) => model(`down${n}`));
  const manifest = madeUpManifest([
    ...above.map((id): [string, string[]] => [id, []]),
    [model("hub"), above],
    ...below.map((id): [string, string[]] => [id, [model("hub")]]),
  ]);
  const selected = new Set([...above, ...below]);
  const plan = executionPlan(manifest, buildGraph(manifest), selected, { testsBlock: false });
  assert.equal(edgeCount(plan), 1000);
});

Deno.test("in a build, a unit test runs after its model's inputs and before the model", () => {
  const manifest = madeUpManifest([
    ["model.p.a", []],
    ["model.p.b", ["model.p.a"]],
    ["unit_test.p.u", ["model.p.b"]],
  ]);
  const graph = buildGraph(manifest);
  const planOf = (ids: Iterable<string>, testsBlock: boolean) =>
    Object.fromEntries(executionPlan(manifest, graph, new Set(ids), { testsBlock }));
  assert.deepEqual(planOf(graph.ids, true), {
    "model.p.a": [],
    "unit_test.p.u": ["model.p.a"],
    "model.p.b": ["model.p.a", "unit_test.p.u"],
  });
  assert.deepEqual(planOf(["unit_test.p.u"], true), {});
  assert.deepEqual(planOf(["unit_test.p.u"], false), { "unit_test.p.u": [] });
});

Deno.test("wildcards match as shell patterns do", () => {
  const cases: [string, string, boolean][] = [
    ["stg_*", "stg_a.b", true],
    ["stg_?", "stg_ab", false],
    ["*a*b", "xaab", true],
    ["[a-c]x", "bx", true],
    ["[!a-c]x", "bx", false],
    ["[z-a]", "m", false],
    ["[]]", "]", true],
    ["a[", "a[", true],
    ["a.(b*", "a.(bc", true],
    ["a.b*", "axb", false],
    ["*a".repeat(40) + "b", "a".repeat(200), false],
  ];
  for (const [pattern, text, expected] of cases) {
    assert.equal(wildcard(pattern)(text), expected, `${pattern} on ${text}`);
  }
});
