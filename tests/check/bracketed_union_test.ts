import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

Deno.test("a branch that ends in a subquery is not taken to be as narrow as that", async () => {
  const branch = "select a, b from {{ ref('t') }} where a > (select max(a) from {{ ref('t') }})";
  await using project = await testProject({
    "models/t.sql": "select 1 as a, 2 as b",
    "models/all.sql": [branch, branch, branch].join("\n-- and then\nunion all\n"),
  });
  const { exitCode, output } = await project.run("check");
  assert.equal(exitCode, 0, output);
});
