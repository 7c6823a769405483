import assert from "node:assert/strict";
import * as fc from "fast-check";
import { runDag } from "../../lib/scheduler/mod.ts";

async function order(plan, options = {}) {
  const ran = [];
  await runDag(new Map(plan), { concurrency: 1, run: (id) => void ran.push(id), ...options });
  return ran;
}

Deno.test("steps start as they become ready, and those that do so together by id", async () => {
  const plan = Object.entries({ z: [], m: [], c: ["z"], a: ["c", "m"], y: ["m"], x: ["m"] });
  assert.deepEqual(await order(plan), ["m", "z", "x", "y", "c", "a"]);
});

Deno.test("a gate adds no depth, and a part of a step starts in that step's turn", async () => {
  const plan = { a: [], gate: ["a"], b: ["gate"], c: ["a"], part: ["a"], d: ["part"], e: ["a"] };
  const partOf = (id) => id === "gate" ? null : id === "part" ? "d" : id;
  const ran = await order(Object.entries(plan), { partOf });
  assert.deepEqual(ran, ["a", "gate", "b", "c", "part", "d", "e"]);
});

Deno.test("a chain of 50,000 steps overflows no stack", async () => {
  const plan = Array.from({ length: 50_000 }, (_, n) => [`${n}`, n ? [`${n - 1}`] : []]);
  assert.deepEqual(await order(plan), plan.map(([id]) => id));
});

Deno.test("after a step throws, running steps finish and no other starts", async () => {
  const finished = [];
  async function run(id) {
    if (id === "a") throw new Error("broken");
    await new Promise((resolve) => setTimeout(resolve, 1));
    finished.push(id);
  }
  const plan = Object.entries({ a: [], b: [], c: [] });
  await assert.rejects(order(plan, { concurrency: 2, run }), /broken/);
  assert.deepEqual(finished, ["b"]);
});

Deno.test("in any graph each step runs once, after its parents, with no slot left idle", async () => {
  const steps = fc.array(fc.tuple(fc.array(fc.nat(), { maxLength: 4 }), fc.nat(6)), {
    maxLength: 40,
  });
  const property = fc.asyncProperty(steps, fc.integer({ min: 1, max: 5 }), async (spec, limit) => {
    const plan = new Map(
      spec.map(([picks], n) => [`${n}`, n ? [...new Set(picks.map((p) => `${p % n}`))] : []]),
    );
    const done = new Set();
    let running = 0;
    let peak = 0;
    await runDag(plan, {
      concurrency: limit,
      async run(id) {
        assert.ok(!done.has(id) && plan.get(id).every((parent) => done.has(parent)));
        peak = Math.max(peak, ++running);
        for (let tick = 0; tick <= spec[id][1]; tick++) await null;
        running--;
        done.add(id);
      },
    });
    const roots = [...plan.values()].filter((parents) => parents.length === 0).length;
    assert.equal(done.size, plan.size);
    assert.ok(peak <= limit && peak >= Math.min(limit, roots));
  });
  await fc.assert(property, { seed: 1, numRuns: Number(Deno.env.get("SLUICE_FUZZ_RUNS") ?? 200) });
});
