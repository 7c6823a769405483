import assert from "node:assert/strict";
import { type TestProject, testProject } from "../support/mod.ts";
import { editedProject } from "./edited_project.ts";

async function names(p: TestProject, selector: string, more = ""): Promise<string> {
  const { result, output } = await p.run(
    `ls --state state -s ${selector} --output name --indirect-selection empty ${more}`,
  );
  assert.ok(Array.isArray(result), output);
  return result.toSorted().join(" ");
}

Deno.test("each state selector sees its own kind of edit", async () => {
  await using p = await testProject(editedProject(false));
  await p.run("parse --target-path state");
  assert.equal(await names(p, "state:modified"), "");
  p.remove("models");
  for (const [path, text] of Object.entries(editedProject(true))) p.write(path, text);

  const cases: Record<string, string> = {
    "new": "added raw.added_table",
    "modified": "added aliased column_documented deprecated documented extended handed_over " +
      "macro_user moved new_rows opened raw.renamed_table reconfigured reseeded rewritten " +
      "singular softened widened",
    "modified.body": "added reseeded rewritten same_test singular softened",
    "modified.configs": "added opened raw.added_table reconfigured softened",
    "modified.persisted_descriptions": "added column_documented documented",
    "modified.relation": "added aliased raw.added_table raw.renamed_table",
    "modified.macros": "macro_user",
    "modified.contract": "added extended widened",
    "modified.body+,state:unmodified": "below_rewritten same_test",
    "old,add*": "",
  };
  for (const [selector, expected] of Object.entries(cases)) {
    assert.equal(await names(p, `state:${selector}`), expected, selector);
  }
});

Deno.test("neither another target nor other built-in macros modify a project", async () => {
  await using p = await testProject({
    "models/a.sql": "select {{ dbt.current_timestamp() }} as id",
    "models/a.yml": "models: [{ name: a, columns: [{ name: id, data_tests: [unique] }] }]",
  }, {
    project: `models: { +materialized: "{{ 'table' if target.name == 'prod' else 'view' }}" }`,
  });
  await p.run("parse --target prod");
  const manifest = p.manifest();
  for (const macro of Object.values(manifest.macros)) macro.macro_sql += "{# reworded #}";
  p.write("state/manifest.json", JSON.stringify(manifest));
  assert.equal(await names(p, "state:modified"), "");

  p.write("macros/now.sql", "{% macro duckdb__current_timestamp() %}now(){% endmacro %}");
  assert.equal(await names(p, "state:modified"), "a");
});

function contract(versions: string, columns: string, config = "materialized: table"): string {
  return `
models:
  - name: a
    config: { contract: { enforced: true }, ${config} }
    columns: ${columns}
    ${versions}`;
}

const ID = "{ name: id, data_type: int, constraints: [{ type: not_null }] }";
const COLUMNS = `[${ID}, { name: b, data_type: text }]`;

Deno.test("a breaking change is an error for a versioned model, else a warning", async () => {
  for (const [versions, exitCode] of [["versions: [{ v: 1 }]", 2], ["", 0]] as const) {
    await using p = await testProject({
      "models/a.sql": "select 1 as id",
      "models/a.yml": contract(versions, COLUMNS),
    });
    await p.run("parse --target-path state");
    const edits: [string, RegExp][] = [
      [contract(versions, `[${ID}]`), /column "b" was removed/],
      [contract(versions, COLUMNS.replace("text", "date")), /"b" changed from text to date/],
      [contract(versions, COLUMNS.replace("{ type: not_null }", "")), /"not_null" was removed/],
      [contract(versions, COLUMNS, "materialized: view"), /changed from table to view/],
      [contract(versions, COLUMNS).replace("true", "false"), /no longer enforced/],
      [contract(versions, COLUMNS, "enabled: false"), /was disabled/],
    ];
    for (const [yaml, expected] of edits) {
      p.write("models/a.yml", yaml);
      const run = await p.run("ls --state state -s state:modified");
      assert.match(run.output, expected);
      assert.equal(run.exitCode, exitCode, run.output);
    }
    p.remove("models");
    assert.match((await p.run("ls --state state -s state:modified")).output, /deleted or renamed/);
  }
});

Deno.test("a contracted model may be deleted once its deprecation date has passed", async () => {
  await using p = await testProject({
    "models/a.sql": "select 1 as id",
    "models/a.yml": contract("versions: [{ v: 1, deprecation_date: 2020-01-01 }]", COLUMNS),
  });
  await p.run("parse --target-path state");
  p.remove("models");
  assert.equal(await names(p, "state:modified"), "");
});

Deno.test("a seed too large to compare is modified only when it grows past the limit", async () => {
  await using p = await testProject({ "seeds/big.csv": "id\n1\n" });
  await p.run("parse --target-path state");
  p.write("seeds/big.csv", `id\n${"1\n".repeat(600_000)}`);
  assert.equal(await names(p, "state:modified"), "big");
  await p.run("parse --target-path state");
  p.write("seeds/big.csv", `id\n${"2\n".repeat(600_000)}`);
  const { result, output } = await p.run("ls --state state -s state:modified");
  assert.deepEqual(result, []);
  assert.match(output, /SeedExceedsLimitSamePath/);
});

Deno.test("result: selects by the status of an earlier run", async () => {
  await using p = await testProject({
    "models/good.sql": "select 1 as id",
    "models/bad.sql": "select missing from {{ ref('good') }}",
    "models/below.sql": "select * from {{ ref('bad') }}",
  });
  await p.run("run --target-path state");
  assert.equal(await names(p, "result:error+"), "bad below");
  assert.equal(await names(p, "result:skipped result:success"), "below good");
});

Deno.test("source_status:fresher selects the sources loaded since the earlier check", async () => {
  await using p = await testProject({
    "models/reader.sql": "select * from {{ source('raw', 'busy') }}",
    "models/sources.yml": `
sources:
  - name: raw
    schema: main
    config: { loaded_at_field: loaded, freshness: { warn_after: { count: 1, period: day } } }
    tables: [{ name: busy }, { name: quiet }]`,
  });
  await p.query(`create table main.busy as select timestamp '2024-01-01 00:00:00.000001' as loaded;
    create table main.quiet as select * from main.busy`);
  await p.run("source freshness --target-path state");
  assert.match(
    (await p.run("ls --state state -s source_status:fresher")).output,
    /freshness" first/,
  );
  await p.query("insert into main.busy values ('2024-01-01 00:00:00.000002')");
  await p.run("source freshness");
  assert.equal(await names(p, "source_status:fresher+"), "raw.busy reader");
});
