import assert from "node:assert/strict";
import { exitOf, runSluice, spawnSluice, testProject } from "../support/mod.ts";

Deno.test("--version and --help need no permission at all", async () => {
  const version = await runSluice(["--version"], { deno: [] });
  assert.match(version.output, /dbt Core 1\.11\.\d+\n.*\d\.\d+\.\d+\n.*duckdb, pglite, postgres/);
  const help = await runSluice(["build", "--help"], { deno: [] });
  assert.match(help.stdout, /Examples:\n {2}sluice build\n/);
});

Deno.test("a usage error goes to standard error with code 2 and no stack", async () => {
  const { exitCode, stdout, stderr } = await runSluice(["biuld"]);
  assert.deepEqual([exitCode, stdout], [2, ""]);
  assert.equal(stderr, 'Usage Error\n  There is no command "biuld"\n  Did you mean "build"?\n');
});

Deno.test("the project is found from a folder inside it, and SQL can come from a pipe", async () => {
  await using p = await testProject({ "models/a.sql": "select 1" });
  const options = { cwd: p.path("models"), stdin: "{{ ref('a').name }}", env: { HOME: p.root } };
  const { output } = await p.exec("compile --quiet --inline -", options);
  assert.equal(output, "a\n");
});

Deno.test("a closed standard output does not stop a run", async () => {
  await using p = await testProject({ "models/a.sql": "select 1 as id" });
  const child = spawnSluice(["run"], { cwd: p.root });
  await Promise.all([child.stdin.close(), child.stdout.cancel()]);
  const [status, errors] = await Promise.all([child.status, new Response(child.stderr).text()]);
  assert.equal(status.code, 0, errors);
  assert.match(errors, /^Standard output was closed[^\n]*\n$/);
  assert.deepEqual(await p.query("select id from analytics.a"), [{ id: 1 }]);
});

for (const [signal, ...flags] of [["SIGINT"], ["SIGTERM", "--sandbox", "--allow-net=127.0.0.1"]]) {
  Deno.test(`${[signal, ...flags].join(" ")} cancels the query and writes the results`, async () => {
    await using p = await testProject({
      "models/slow.sql": "{{ config(materialized='table') }} select pg_sleep(600)::text as s",
    }, { adapter: "postgres" });
    const sleeping = async (): Promise<number> =>
      (await p.query(
        "select from pg_stat_activity where datname = current_database() and wait_event = 'PgSleep'",
      )).length;
    const child = spawnSluice(["run", ...flags], { cwd: p.root });
    await child.stdin.close();
    let hasEnded = false;
    const ended = child.output().finally(() => hasEnded = true);
    while (!hasEnded && await sleeping() === 0) await new Promise((done) => setTimeout(done, 50));
    if (!hasEnded) child.kill(signal as Deno.Signal);
    const { exitCode, output } = exitOf(await ended);
    assert.match(output, /Interrupted/);
    assert.deepEqual([exitCode, await sleeping()], [2, 0]);
    assert.equal(JSON.parse(p.read("target/run_results.json")).results.length, 1);
  });
}
