import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

const FILES = {
  "models/people.sql": "select 'Private' || n as name from generate_series(1, 9) g(n)",
  "tests/all.sql": "select * from {{ ref('people') }} order by name limit 8 -- a comment",
  "tests/stored.sql": "{{ config(store_failures=true, limit=1) }} select 'Sto' || 'red' as word",
  "tests/none.sql": "select 1 as n where false",
};

for (const adapter of ["duckdb", "postgres"] as const) {
  Deno.test(`on ${adapter}, failing rows are printed only with --show-failures`, async () => {
    await using p = await testProject(FILES, { adapter });
    const plain = await p.run("build");
    assert.doesNotMatch(plain.output, /Private\d|Stored/);
    assert.equal(plain.output.match(/--show-failures/g).length, 1);

    for (const command of ["test", "retry"]) {
      const shown = await p.run(`${command} --show-failures`);
      assert.deepEqual([shown.statuses.all, shown.results.all.failures], ["fail", 8]);
      assert.equal(shown.output.match(/\| Private\d \|/g).length, 5);
      assert.match(shown.output, /Failure in test stored[^]*\| Stored \|/);
      assert.doesNotMatch(p.read("target/run_results.json"), /Private\d/);
    }
    assert.doesNotMatch((await p.run("retry")).output, /Private\d/);
  });
}

Deno.test("rows that cannot be read leave the test's verdict as it is", async () => {
  // Counting the rows does not compute their values.
  await using p = await testProject({
    "tests/t.sql": "select ('x' || range)::int as n from range(2)",
  });
  const { statuses, output } = await p.run("test --show-failures");
  assert.deepEqual(statuses, { t: "fail" });
  assert.match(output, /Cannot show the failing rows: .*x0/);
});
