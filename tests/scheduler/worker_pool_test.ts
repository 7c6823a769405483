import assert from "node:assert/strict";
import { SluiceError } from "../../lib/errors/mod.ts";
import { WorkerPool } from "../../lib/scheduler/mod.ts";

function echoPool(size = 1, file = "./echo_worker.ts") {
  const pool = new WorkerPool(() => new Worker(new URL(file, import.meta.url), { type: "module" }));
  pool.configure(size, "the setup");
  return pool;
}

const echo = { request: (request) => request, notice() {} };

Deno.test("a reply larger than the shared memory arrives whole", async () => {
  using pool = echoPool();
  const text = "é😀\ufeffx".repeat(500_000);
  const result = await pool.run({}, { ...echo, request: () => Promise.resolve(text) });
  assert.equal(result.setup, "the setup");
  assert.ok(result.reply === text);
});

Deno.test("errors cross the thread in both directions", async () => {
  using pool = echoPool();
  await assert.rejects(pool.run({ fail: "from the worker" }, echo), /from the worker/);
  const request = () => Promise.reject(new SluiceError("Database", "from the coordinator"));
  await assert.rejects(pool.run({}, { ...echo, request }), (e) => e.report.kind === "Database");
});

Deno.test("a notice that cannot be handled fails its job before the next request", async () => {
  using pool = echoPool();
  const handlers = {
    request: () => assert.fail("the request was served"),
    notice() {
      throw new SluiceError("Runtime", "disk full");
    },
  };
  await assert.rejects(pool.run({ notice: "write" }, handlers), /disk full/);
  assert.equal((await pool.run({ ask: 1 }, echo)).reply, 1);
});

Deno.test("jobs that wait at the same time each get a thread, up to the pool's size", async () => {
  using pool = echoPool(3);
  const threads = new Set();
  const allWaiting = Promise.withResolvers();
  let waiting = 0;
  const handlers = {
    ...echo,
    start: (name) => threads.add(name),
    request() {
      if (++waiting === 3) allWaiting.resolve();
      return allWaiting.promise;
    },
  };
  await Promise.all(Array.from({ length: 6 }, () => pool.run({}, handlers)));
  assert.equal(threads.size, 3);
});

Deno.test("a crashed worker fails its job alone", async () => {
  using pool = echoPool();
  const silent = { ...echo, request: () => new Promise(() => {}) };
  await assert.rejects(pool.run({ crash: "boom" }, silent), /worker thread crashed.*boom/);
  assert.equal((await pool.run({ ask: 2 }, echo)).reply, 2);
});

Deno.test("a worker that cannot start fails the jobs instead of being started for ever", async () => {
  using pool = echoPool(1, "./no_such_worker.ts");
  await assert.rejects(pool.run({}, echo), /worker thread crashed/);
});

Deno.test("an interrupt stops a job that never ends", async () => {
  using pool = echoPool();
  const notice = () => pool.interrupt(new SluiceError("Runtime", "stopped"));
  await assert.rejects(pool.run({ spin: true }, { ...echo, notice }), /stopped/);
  assert.equal((await pool.run({ ask: 3 }, echo)).reply, 3);
});

const quick = { ...echo, quick: true };

Deno.test("quick jobs behind one that has to wait go to another thread, and run once", async () => {
  using pool = echoPool(2);
  const release = Promise.withResolvers();
  const notices = [];
  const counting = { ...quick, notice: (notice) => notices.push(notice) };
  const waiting = pool.run({}, { ...quick, request: () => release.promise });
  const behind = [1, 2, 3].map((n) => pool.run({ notice: n, plain: n }, counting));
  assert.deepEqual(await Promise.all(behind), [1, 2, 3]);
  release.resolve("at last");
  assert.equal((await waiting).reply, "at last");
  assert.deepEqual(notices, [1, 2, 3]);
});

Deno.test("of several quick jobs, only the one that never ends runs out of time", async () => {
  using pool = echoPool();
  pool.limitTime(2, () => new SluiceError("Runtime", "too slow"));
  const jobs = [{ plain: 1 }, { hang: true }, { plain: 3 }].map((job) => pool.run(job, quick));
  const ends = (await Promise.allSettled(jobs)).map(({ value, reason }) => value ?? reason.message);
  assert.deepEqual(ends, [1, "too slow", 3]);
});
