import assert from "node:assert/strict";
import { lines, model, step } from "../../macros/project.ts";
import { testProject } from "../../support/mod.ts";
import { isEmulated, onWarehouse } from "../database.ts";

const FILES = {
  "seeds/grains.csv": "id,name\n1,blé\n2,rye\n",
  "models/stored.sql": model(
    "materialized='table', dist='ID', sort=['id', 'name'], sort_type='interleaved', backup=false, query_group='etl'",
    "select * from {{ ref('grains') }}",
  ),
  "models/late.sql": model("bind=false", "select * from {{ ref('stored') }}"),
  "models/replaced.sql": model(
    "materialized='incremental', unique_key='id', incremental_predicates=['DBT_INTERNAL_DEST.id > 1']",
    "select id, cast('v{{ v }}' as varchar({{ v * 2 }})) as v from {{ ref('grains') }}",
  ),
  "models/summed.sql": model(
    `materialized='table' if v == 5 else 'materialized_view', auto_refresh=v > 2,
      dist='id' if v == 4 else none, sort='id'`,
    "select id, {{ v }} as v from {{ ref('grains') }} where id = 1",
  ),
  "models/listed.sql": `select {{ dbt.listagg('name', "'|'", 'order by id', 2) }} as names
    from {{ ref('grains') }} where id = 2`,
  "models/sources.yml": `
sources:
  - name: raw
    schema: "{{ target.schema }}"
    tables: [{ name: grains, config: { freshness: { warn_after: { count: 1, period: day } } } }]`,
  "macros/types.sql": `{% macro types(name) %}
    {% set relation = api.Relation.create(target.database, target.schema, name) %}
    {{ print(adapter.get_columns_in_relation(relation) | join('|', attribute='data_type')) }}
  {% endmacro %}`,
};

async function mill(settings = {}) {
  const p = await testProject(FILES, { adapter: onWarehouse(settings) });
  const { schema } = JSON.parse(p.read("profiles.yml")).test.outputs.dev;
  return Object.assign(p, {
    schema,
    rows: (name) => lines(p, `select * from ${schema}.${name}`),
    types: async (name) =>
      (await p.run(`run-operation types -q --args 'name: ${name}'`)).output.trim(),
    /** Returns all the SQL of a command on one line. */
    async sent(command, v = 1) {
      const { output } = await step(p, `${command} --debug`, v);
      return output.replace(/\s+/g, " ");
    },
  });
}

Deno.test("Redshift's own configs", async (t) => {
  await using p = await mill();

  await t.step("reach the statements, and a seed's text is sized in bytes", async () => {
    const sql = await p.sent("build");
    assert.match(sql, /"name" varchar\(4\)/);
    assert.match(sql, /backup no diststyle key distkey \(id\) interleaved sortkey\(id,name\) as/);
    assert.match(sql, /set query_group to 'etl'.*"stored__dbt_tmp".*reset query_group/);
    assert.match(sql, /\) with no schema binding/);
    assert.deepEqual(await p.rows("late"), ["1|blé", "2|rye"]);
  });

  await t.step("a limited listagg keeps a group that has one item", async () => {
    assert.deepEqual(await p.rows("listed"), ["rye"]);
  });

  await t.step("delete+insert takes predicates, and a materialized view is refreshed", async () => {
    assert.match(await p.sent("run -s replaced summed", 2), /refresh materialized view/);
    assert.deepEqual(await p.rows("replaced"), ["1|v1", "1|v2", "2|v2"]);
    assert.equal(await p.types("replaced"), "integer|character varying(4)");
  });

  await t.step("a materialized view is altered, made anew, and replaced by a table", async () => {
    assert.match(await p.sent("run -s summed", 3), /alter materialized view \S+ auto refresh yes/);
    assert.deepEqual(await p.rows("summed"), ["1|1"]);
    for (const v of [4, 5]) {
      assert.doesNotMatch(await p.sent("run -s summed", v), /alter materialized view/);
      assert.deepEqual(await p.rows("summed"), [`1|${v}`]);
    }
  });

  await t.step("the catalog has statistics", async () => {
    await step(p, "docs generate --no-compile");
    const { nodes } = JSON.parse(p.read("target/catalog.json"));
    assert.ok(nodes["model.test.stored"].stats.size.value > 0);
    assert.equal(nodes["model.test.late"].stats.has_stats.value, false);
  });

  if (!isEmulated()) return;
  await t.step("columns and freshness come from Redshift's own catalogs", async () => {
    await p.query(`
      insert into late_binding_columns values ('${p.schema}', 'unbound', 'a', 'numeric(9,2)', 1);
      insert into svv_external_columns values ('${p.schema}', 'far', 'a', 'varchar(7)', 1);
      insert into sys_query_detail
        values ('${p.schema}.grains'::regclass::int, 'insert', '2024-02-03 04:05:06')`);
    assert.equal(await p.types("unbound"), "numeric(9,2)");
    assert.equal(await p.types("far"), "character varying(7)");
    await step(p, "source freshness");
    const [{ max_loaded_at }] = JSON.parse(p.read("target/sources.json")).results;
    assert.equal(max_loaded_at, "2024-02-03T04:05:06+00:00");
  });
});

Deno.test("with datasharing, relations are found in the catalogs of all databases", async () => {
  await using p = await mill({ datasharing: true });
  await step(p, "build -s +replaced");
  assert.match(await p.sent("run -s replaced", 2), /show tables from schema.*svv_all_columns/);
  assert.deepEqual(await p.rows("replaced"), ["1|v1", "1|v2", "2|v2"]);
  assert.deepEqual(Object.keys((await step(p, "source freshness")).statuses), ["raw.grains"]);
});
