import assert from "node:assert/strict";
import { testProject } from "../../support/mod.ts";

const FILES = {
  "macros/engine.sql": `
    {% macro engine() %}{{ return(adapter.dispatch('engine')()) }}{% endmacro %}
    {% macro default__engine() %}other{% endmacro %}
    {% macro trino__engine() %}trino{% endmacro %}`,
  "models/sources.yml": `
sources: [{ name: raw, tables: [{ name: orders, columns: [{ name: id }, { name: tags }] }] }]
models: [{ name: tagged, config: { view_security: invoker } }]`,
  "models/tagged.sql": `{{ config(materialized='incremental', properties={'format': "'ORC'"}) }}
    select o.id, '{{ engine() }}' as engine, {{ dbt.current_timestamp() }} as seen_at
    from {{ source('raw', 'orders') }} o {% if is_incremental() %} where false {% endif %}`,
  "models/ids.sql": "select try_cast(id as varchar) as key from {{ ref('tagged') }}",
  "models/asks.sql": "select {{ get_columns_in_relation(ref('ids')) | length }} as n",
};

function projectOn(output, files = FILES) {
  const profiles = { test: { target: "dev", outputs: { dev: output } } };
  return testProject({ ...files, "profiles.yml": JSON.stringify(profiles) }, {
    project: "models: { +on_table_exists: drop }",
  });
}

Deno.test("a project of a type without an adapter is read, and never run", async (t) => {
  const output = { type: "trino", host: "h", catalog: "lake", schema: "s", keytab: "hidden-text" };
  await using p = await projectOn(output);

  await t.step("ls gives one notice, and calls no config unknown", async () => {
    const { exitCode, output } = await p.run("ls --warn-error");
    assert.equal(exitCode, 0, output);
    assert.equal(output.match(/cannot connect to "trino"/g).length, 1);
    assert.match(output, /test\.ids\ntest\.tagged/);
    assert.equal(p.manifest().nodes["model.test.ids"].relation_name, '"lake"."s"."ids"');
  });

  await t.step("lineage follows its columns", async () => {
    const { exitCode, output } = await p.run("lineage ids.key");
    assert.equal(exitCode, 0, output);
    assert.match(output, /orders\.id/);
  });

  await t.step("the site has the code of every model that does not query", async () => {
    const { exitCode, output } = await p.run("docs generate --empty-catalog");
    assert.equal(exitCode, 0, output);
    assert.match(output, /templates query the database: asks\n/);
    const code = p.manifest().nodes["model.test.tagged"].compiled_code;
    assert.match(code, /'trino' as engine, current_timestamp as seen_at/);
    assert.doesNotMatch(code, /where false/);
  });

  await t.step("what needs the database is refused", async () => {
    for (const command of ["run", "docs generate", "compile -s tagged", "debug"]) {
      const { exitCode, output } = await p.run(command);
      assert.notEqual(exitCode, 0, command);
      assert.match(output, /no adapter of type "trino"\. The supported types are .*postgres/);
      assert.doesNotMatch(output, /hidden-text/);
    }
  });
});

Deno.test("a type that has only schemas gets names of two parts, in its own quotes", async () => {
  await using p = await projectOn({ type: "clickhouse", database: "s", schema: "s" });
  const { exitCode, output } = await p.run("compile -s ids");
  assert.equal(exitCode, 0, output);
  assert.match(output, /from `s`\.`tagged`/);
});
