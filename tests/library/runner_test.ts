import assert from "node:assert/strict";
import { Failure, type Overrides, Runner, type SluiceEvent } from "../../mod.ts";
import { type TestProject, testProject } from "../support/mod.ts";

function flagsOf({ root }: TestProject): Overrides {
  return { project_dir: root, profiles_dir: root, log_level: "none" };
}

Deno.test("a failed node gives results, and a usage error an exception", async () => {
  await using p = await testProject({ "models/a.sql": "select nonsense" });
  const failed = await new Runner().invoke(["run"], flagsOf(p));
  assert.deepEqual([failed.success, failed.exception], [false, undefined]);
  assert.deepEqual(failed.result?.results.map((r) => [r.node.name, r.status]), [["a", "error"]]);

  const refused = await new Runner().invoke(["run"], { ...flagsOf(p), ful_refresh: true });
  assert.ok(refused.exception instanceof Failure);
  assert.equal(refused.exception.problems[0].hint, 'Did you mean "full_refresh"?');
});

Deno.test("overrides win over the arguments, and may be data", async () => {
  await using p = await testProject({ "models/a.sql": "{{ var('n') }}", "models/b.sql": "" });
  const overrides = { ...flagsOf(p), select: ["a"], vars: { n: [1] } };
  const { result } = await new Runner().invoke(["compile", "--select", "b"], overrides);
  assert.deepEqual(result?.results.map(({ node }) => node.compiled_code), ["[1]"]);
});

Deno.test("a manifest that is passed in is not parsed again", async () => {
  await using p = await testProject({ "models/a.sql": "select 1 as id" });
  const { result: manifest } = await new Runner().invoke(["parse"], flagsOf(p));
  p.write("models/a.sql", "{% broken");
  const { success } = await new Runner({ manifest }).invoke(["run"], flagsOf(p));
  assert.ok(success);
  assert.deepEqual(await p.query("select id from analytics.a"), [{ id: 1 }]);
});

Deno.test("two runners work at once, each with its own project and events", async () => {
  await using a = await testProject({ "models/a.sql": "select 1" });
  await using b = await testProject({ "models/b.sql": "select 2" }, { adapter: "postgres" });
  const seen = await Promise.all([a, b].map(async (p) => {
    const events: SluiceEvent[] = [];
    await new Runner({ callbacks: [(event) => events.push(event)] }).invoke(["run"], flagsOf(p));
    assert.equal(new Set(events.map(({ info }) => info.invocation_id)).size, 1);
    return events.filter(({ info }) => info.name === "NodeFinished").map(({ info }) => info.msg);
  }));
  assert.deepEqual(seen.flat().map((msg) => msg.split(".").at(-1)), ["a", "b"]);
});

Deno.test("an aborted signal or a callback that throws stops the run", async () => {
  await using p = await testProject({
    "models/slow.sql": "{{ config(materialized='table') }} select pg_sleep(600)::text as s",
  }, { adapter: "postgres" });
  const onStart = (act: () => void): Runner =>
    new Runner({ callbacks: [({ info }) => info.name === "NodeExecuting" && act()] });

  const controller = new AbortController();
  const flags = { ...flagsOf(p), signal: controller.signal };
  const aborted = await onStart(() => controller.abort()).invoke(["run"], flags);
  assert.match(aborted.exception!.message, /interrupted/);

  const broken = await onStart(() => assert.fail("mine")).invoke(["run"], flagsOf(p));
  assert.deepEqual([broken.success, broken.exception?.message], [false, "mine"]);
});

Deno.test("a sandboxed invocation still gives its result and events", async () => {
  await using p = await testProject({ "models/a.sql": "select 1" }, { adapter: "postgres" });
  const names: string[] = [];
  const runner = new Runner({ callbacks: [({ info }) => names.push(info.name)] });
  const refused = await runner.invoke(["run", "--sandbox"], flagsOf(p));
  assert.match(refused.exception!.message, /--allow-net=127\.0\.0\.1:/);
  const { result } = await runner.invoke(["run", "--sandbox", "--allow-net=127.0.0.1"], flagsOf(p));
  assert.equal(result?.results[0].status, "success");
  assert.ok(names.includes("NodeFinished"));
});
