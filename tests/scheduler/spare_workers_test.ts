import assert from "node:assert/strict";
import { SpareWorkers, WorkerPool } from "../../lib/scheduler/mod.ts";

Deno.test("a later pool takes over an idle worker with its own setup, but never a busy one", async () => {
  using spares = new SpareWorkers();
  let spawned = 0;
  function poolWith(setup) {
    const pool = new WorkerPool(() => {
      spawned++;
      return new Worker(new URL("./echo_worker.ts", import.meta.url), { type: "module" });
    }, spares);
    pool.configure(1, setup);
    return pool;
  }
  const handlers = { request: () => null, notice() {} };

  poolWith("closed while its worker loads").close();
  for (const setup of ["first", "second"]) {
    using pool = poolWith(setup);
    assert.equal((await pool.run({}, handlers)).setup, setup);
  }
  assert.equal(spawned, 1);

  const busy = poolWith("busy");
  await assert.rejects(busy.run({ spin: true }, { ...handlers, notice: () => busy.close() }));
  using last = poolWith("last");
  assert.equal((await last.run({}, handlers)).setup, "last");
  assert.equal(spawned, 2);
});
