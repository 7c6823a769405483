import assert from "node:assert/strict";
import * as fc from "fast-check";
import { SluiceError } from "../../lib/errors/mod.ts";
import { EventBus } from "../../lib/events/mod.ts";
import {
  buildGraph,
  executionPlan,
  type SelectionFlags,
  selectNodes,
} from "../../lib/graph/mod.ts";
import { madeUpManifest } from "./made_up_manifest.ts";

const SETTINGS = { seed: 20_240_131, numRuns: Number(Deno.env.get("SLUICE_FUZZ_RUNS") ?? 200) };
const SIZE = 12;

type Dag = Map<string, string[]>;

const index = fc.nat(SIZE - 1);
const model = (n: number) => `model.p.m${n}`;

/** Models read only earlier models. There are enough tests to need several passes of 32. */
const dags: fc.Arbitrary<Dag> = fc.tuple(
  fc.array(fc.uniqueArray(index, { maxLength: 4 }), { minLength: SIZE, maxLength: SIZE }),
  fc.array(fc.uniqueArray(index, { minLength: 1, maxLength: 3 }), { maxLength: 70, size: "max" }),
).map(([models, tests]) =>
  new Map([
    ...models.map((reads, n) => [model(n), reads.filter((it) => it < n).map(model)] as const),
    ...tests.map((reads, n) => [`test.p.t${n}`, reads.map(model)] as const),
  ])
);

const depth = fc.constantFrom(0, 1, 2, Infinity);
const terms = fc.record({ node: index, up: depth, down: depth });
type Term = { node: number; up: number; down: number };

function textOf({ node, up, down }: Term): string {
  const count = (edges: number) => edges === Infinity ? "" : edges;
  return `${up ? `${count(up)}+` : ""}m${node}${down ? `+${count(down)}` : ""}`;
}

/** The slow and obvious way to tell whether `to` is at most `edges` below `from`. */
function reaches(dag: Dag, from: string, to: string, edges = Infinity): boolean {
  return edges > 0 && dag.get(to)!.some((id) => id === from || reaches(dag, from, id, edges - 1));
}

function matches(dag: Dag, { node, up, down }: Term, id: string): boolean {
  const start = model(node);
  return id === start || reaches(dag, id, start, up) || reaches(dag, start, id, down);
}

function select(dag: Dag, flags: SelectionFlags): Set<string> {
  const manifest = madeUpManifest(dag);
  const options = { flags, resourceTypes: ["model", "test"], events: new EventBus() };
  return selectNodes(manifest, buildGraph(manifest), options);
}

Deno.test("unions, intersections and exclusions select what their definitions say", async () => {
  const unions = fc.array(fc.array(terms, { minLength: 1, maxLength: 3 }), { maxLength: 3 });
  const modes = fc.constantFrom("empty", "eager");
  await fc.assert(
    fc.property(dags, unions, unions, modes, (dag, included, excluded, mode) => {
      const comesAlong = (term: Term, id: string) =>
        mode === "eager" && id.startsWith("test.") &&
        dag.get(id)!.some((parent) => matches(dag, term, parent));
      const holds = (union: Term[][], id: string) =>
        union.some((all) => all.every((term) => matches(dag, term, id) || comesAlong(term, id)));
      const written = (union: Term[][]) => union.map((all) => all.map(textOf).join(","));
      const expected = [...dag.keys()].filter((id) =>
        (included.length === 0 || holds(included, id)) && !holds(excluded, id)
      );
      const flags = { select: written(included), exclude: written(excluded) };
      assert.deepEqual(select(dag, { ...flags, indirect_selection: mode }), new Set(expected));
    }),
    SETTINGS,
  );
});

Deno.test("each mode of indirect selection selects all that a stricter one does", async () => {
  await fc.assert(
    fc.property(dags, fc.array(terms, { minLength: 1, maxLength: 3 }), (dag, union) => {
      const [empty, cautious, buildable] = ["empty", "cautious", "buildable"].map((mode) =>
        select(dag, { select: union.map(textOf), indirect_selection: mode })
      );
      assert.ok(empty.isSubsetOf(cautious) && cautious.isSubsetOf(buildable));
      assert.ok(buildable.isSubsetOf(select(dag, { select: union.map(textOf) })));
    }),
    SETTINGS,
  );
});

Deno.test("in a build, a model waits for exactly its ancestors and the tests that read only those", async () => {
  const choices = fc.array(fc.boolean(), { minLength: SIZE + 70, maxLength: SIZE + 70 });
  await fc.assert(
    fc.property(dags, choices, (dag, chosen) => {
      const manifest = madeUpManifest(dag);
      const selected = new Set([...dag.keys()].filter((_, at) => chosen[at] || at % 3 === 0));
      const plan = executionPlan(manifest, buildGraph(manifest), selected, { testsBlock: true });
      for (const id of [...selected].filter((it) => it.startsWith("model."))) {
        const waits = new Set(plan.get(id)!);
        for (const step of waits) for (const earlier of plan.get(step)!) waits.add(earlier);
        const expected = [...selected].filter((other) =>
          (other.startsWith("test.") ? dag.get(other)! : [other]).every((it) =>
            reaches(dag, it, id)
          )
        );
        assert.deepEqual(waits.intersection(selected), new Set(expected));
      }
    }),
    SETTINGS,
  );
});

Deno.test("any text is either a selection or a clear error", async () => {
  const pieces = "+ @ , : . * ? [ ] ! - / 1 m1 ** \\ ( é tag config path state source constructor";
  const texts = fc.array(fc.constantFrom(" ", ...pieces.split(" ")), { maxLength: 8 });
  const dag: Dag = new Map([[model(0), []], [model(1), [model(0)]]]);
  await fc.assert(
    fc.property(texts, (parts) => {
      try {
        assert.ok(select(dag, { select: [parts.join("")] }).size <= dag.size);
      } catch (error) {
        assert.ok(error instanceof SluiceError, String(error));
      }
    }),
    { ...SETTINGS, numRuns: SETTINGS.numRuns * 10 },
  );
});
