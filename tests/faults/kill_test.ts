import assert from "node:assert/strict";
import { spawnSluice, testProject } from "../support/mod.ts";

const ROUNDS = Math.ceil(Number(Deno.env.get("SLUICE_FUZZ_RUNS") ?? 200) / 50);
const ROWS = 20_000;

const numbers = `select n as id, {{ var('v') }} as v from generate_series(1, ${ROWS}) as t(n)`;
const seedOf = (v) => `id,v\n${Array.from({ length: ROWS }, (_, n) => `${n + 1},${v}`).join("\n")}`;

const FILES = {
  "models/whole.sql": `{{ config(materialized='table') }}${numbers}`,
  "models/grown.sql": `{{ config(materialized='incremental', unique_key='id') }}${numbers}`,
  "snapshots/history.sql": `{% snapshot history %}
    {{ config(unique_key='id', strategy='check', check_cols=['v']) }}${numbers}{% endsnapshot %}`,
};
const RELATIONS = ["whole", "grown", "loaded", "history where dbt_valid_to is null"];

/** Gives each relation's one version, and fails if it holds a mixture or lacks rows. */
async function versionsIn(project) {
  const parts = RELATIONS.map((name, at) =>
    `select ${at} as i, min(v)::int as low, max(v)::int as high, count(*) as n from analytics.${name}`
  );
  const rows = await project.query(`${parts.join(" union all ")} order by i`);
  return rows.map(({ i, low, high, n }) => {
    assert.deepEqual([low, n], [high, ROWS], RELATIONS[i]);
    return low;
  });
}

/** Builds in a process of its own, and kills that as it sends its `count`th statement. */
async function killedBuild(project, flags, count, delay) {
  const child = spawnSluice(["build", "--debug", "--threads", "1", ...flags], {
    cwd: project.root,
  });
  await child.stdin.close();
  let output = "";
  let timer;
  for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
    output += text;
    if ((output.match(/On (model|seed|snapshot)\./g)?.length ?? 0) < count) continue;
    timer ??= setTimeout(() => child.kill("SIGKILL"), delay);
  }
  clearTimeout(timer);
  await child.stderr.cancel();
  return (await child.status).signal === "SIGKILL";
}

for (const adapter of ["postgres", "duckdb"]) {
  Deno.test(`after kill -9 each relation is wholly old or wholly new on ${adapter}`, async () => {
    await using project = await testProject({ ...FILES, "seeds/loaded.csv": seedOf(0) }, {
      adapter,
    });
    assert.ok((await project.run("build --vars '{v: 0}'")).success);
    let state = 7;
    const random = (below) => (state = state * 48271 % 2147483647) % below;
    let kills = 0;
    for (let v = 1; v <= ROUNDS; v++) {
      project.write("seeds/loaded.csv", seedOf(v));
      const flags = ["--vars", `{v: ${v}}`, ...v % 2 === 0 ? ["--full-refresh"] : []];
      // The rounds take turns through the run, so that a few of them reach every kind of node.
      const count = 1 + (v - 1) % 4 * 5 + random(5);
      if (await killedBuild(project, flags, count, random(15))) kills++;
      for (const version of await versionsIn(project)) {
        assert.ok(version === v || version === v - 1);
      }
      assert.ok(project.manifest().nodes["model.test.whole"]);
      assert.equal(JSON.parse(project.read("target/run_results.json")).results.length, 4);

      const { success, output } = await project.run(["build", ...flags]);
      assert.ok(success, output);
      assert.deepEqual(await versionsIn(project), [v, v, v, v]);
      const [{ n }] = await project.query("select count(*) as n from analytics.history");
      assert.equal(n, ROWS * (v + 1));
    }
    assert.ok(kills > 0);
  });
}
