// Each case is the body of an analysis, with what dbt Core 1.11 compiles it to or that it fails.
import assert from "node:assert/strict";
import recorded from "../cases/templates.json" with { type: "json" };
import { testProject } from "../support/mod.ts";

const PROJECT = {
  "dbt_project.yml": "name: cases\nprofile: test",
  "macros/m.sql": recorded.macros,
};

Deno.test("templates compile to what dbt Core compiles them to", async () => {
  const cases = recorded.cases.filter(({ error }) => !error);
  const analyses = cases.map(({ template }, at) => [`analyses/case_${at}.sql`, template]);
  const files = { ...PROJECT, ...Object.fromEntries(analyses) };
  await using project = await testProject(files, { adapter: "postgres" });
  const { success, output, results } = await project.run("compile");
  assert.ok(success, output);
  for (const [at, { template, output }] of cases.entries()) {
    assert.equal(results[`case_${at}`].compiled_code, output, template);
  }
});

Deno.test("templates that dbt Core refuses are refused with their place", async () => {
  await using project = await testProject(PROJECT, { adapter: "postgres" });
  for (const { template } of recorded.cases.filter(({ error }) => error)) {
    project.write("analyses/case.sql", template);
    const { exitCode, output } = await project.run("compile");
    assert.equal(exitCode, 2, template);
    assert.match(output, /Compilation Error in .*analyses\/case\.sql:1:\d+/, template);
  }
});
