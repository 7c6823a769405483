import assert from "node:assert/strict";
import { lines, model, step } from "../../macros/project.ts";
import { testProject } from "../../support/mod.ts";
import { onWarehouse } from "../database.ts";

const incremental = (config: string, sql: string) =>
  model(`materialized='incremental', ${config}`, sql);

const FILES = {
  "seeds/counts.csv": "n\n1\n2\n",
  "models/overwritten.sql": incremental(
    "incremental_strategy='insert_overwrite'",
    `select {{ "1 as a, 2 as b" if v == 1 else "4 as b, 3 as a" }}`,
  ),
  "models/replaced.sql": incremental(
    "incremental_strategy='delete+insert', unique_key='id'",
    `select 1 as id, {{ v if v < 3 else "'many'" }} as v`,
  ),
};

Deno.test("Snowflake's tables keep their rows", async (test) => {
  await using p = await testProject(FILES, { adapter: onWarehouse() });
  const { schema } = JSON.parse(p.read("profiles.yml")).test.outputs.dev;
  const read = (name: string) => lines(p, `select * from ${schema}.${name}`);
  for (const v of [1, 2]) await step(p, "build", v);

  await test.step("insert_overwrite matches reordered columns by name", async () => {
    assert.deepEqual(await read("overwritten"), ["3|4"]);
  });

  await test.step("a seed or an increment that fails leaves the old rows", async () => {
    p.write("seeds/counts.csv", "n\n3\nmany\n");
    await step(p, "build -s counts replaced", 3, ["counts", "replaced"]);
    assert.deepEqual([await read("counts"), await read("replaced")], [["1", "2"], ["1|2"]]);
  });

  await test.step("a seed without rows empties its table", async () => {
    p.write("seeds/counts.csv", "n\n");
    await step(p, "seed");
    assert.deepEqual(await read("counts"), []);
  });
});
