import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";
import { lines, model, relationsIn, rowsOf, step, testOnBoth } from "./project.ts";

const VERSION = "select {{ v }} as id";

testOnBoth("a model changes type and leaves nothing behind", async (adapter) => {
  await using project = await testProject({
    "models/a.sql": model("materialized=['view', 'table', 'view', 'incremental'][v - 1]", VERSION),
    "models/reader.sql": "select * from {{ ref('a') }}",
  }, { adapter });
  for (const [index, type] of ["VIEW", "BASE TABLE", "VIEW", "BASE TABLE"].entries()) {
    await step(project, "run", index + 1);
    assert.deepEqual(await relationsIn(project), [`a|${type}`, "reader|VIEW"]);
    assert.deepEqual(await rowsOf(project, "reader"), [`${index + 1}`]);
  }
});

testOnBoth("a failed query or hook leaves the previous relation in place", async (adapter) => {
  const hook = `post_hook="select {{ 'missing' if var('v') == 2 else 1 }}"`;
  await using project = await testProject({
    "models/t.sql": model("materialized='table'", "select {{ 1 if v == 1 else 'missing' }} as id"),
    "models/th.sql": model(`materialized='table', indexes=[{'columns': ['id']}], ${hook}`, VERSION),
    "models/vh.sql": model(hook, VERSION),
    "models/ih.sql": model(`materialized='incremental', ${hook}`, VERSION),
  }, { adapter });
  const names = ["t", "th", "vh", "ih"];
  await step(project, "run");
  await step(project, "run", 2, names);
  for (const name of names) assert.deepEqual(await rowsOf(project, name), ["1"], name);
  assert.equal((await relationsIn(project)).length, names.length);
});

testOnBoth("a table reads its own old rows, and stale work tables are cleared", async (adapter) => {
  await using project = await testProject({
    "models/a.sql": model(
      "materialized='table', indexes=[{'columns': ['id'], 'unique': true}]",
      `${VERSION} {% if v > 1 %} union all select id from {{ this }} {% endif %}`,
    ),
  }, { adapter });
  await step(project, "run");
  await project.query(`create view analytics.a__dbt_tmp as select 1 as x;
    create table analytics.a__dbt_backup (x int)`);
  await step(project, "run", 2);
  assert.deepEqual(await rowsOf(project, "a"), ["1", "2"]);
  assert.deepEqual(await relationsIn(project), ["a|BASE TABLE"]);
  await assert.rejects(project.query("insert into analytics.a values (1)"), /unique/i);
});

testOnBoth("only hooks outside the transaction outlast a failure", async (adapter) => {
  await using project = await testProject({
    "models/a.sql": model(
      `pre_hook=["insert into notes values ('in')", before_begin("insert into notes values ('before')")],
       post_hook=[after_commit("insert into notes values ('after')"), " "]`,
      "select {{ 'missing' if v == 1 else 1 }} as id",
    ),
  }, { adapter });
  await project.query("create table notes (note text)");
  await step(project, "run", 1, ["a"]);
  assert.deepEqual(await lines(project, "select * from notes"), ["before"]);
  await step(project, "run", 2);
  assert.deepEqual(await lines(project, "select * from notes"), [
    "after",
    "before",
    "before",
    "in",
  ]);
});

testOnBoth("sql_header runs before the model, in its session", async (adapter) => {
  await using project = await testProject({
    "models/a.sql": `{{ config(materialized='table') }}
      {% call set_sql_header(config) %}create temporary table early as select 7 as id;{% endcall %}
      select * from early`,
  }, { adapter });
  await step(project, "run");
  assert.deepEqual(await rowsOf(project, "a"), ["7"]);
});

testOnBoth("descriptions are stored as comments, whatever they hold", async (adapter) => {
  const text = "it's $$; \\ -- $dbt_comment_literal_block$ $dbt_comment_literal_block";
  const columns = [{ name: "Odd name", description: text }, { name: "absent", description: "x" }];
  await using project = await testProject({
    "models/a.sql": model(
      "materialized='table', persist_docs={'relation': true, 'columns': true}",
      `select 1 as "Odd name"`,
    ),
    "models/a.yml": JSON.stringify({ models: [{ name: "a", description: text, columns }] }),
  }, { adapter });
  assert.match((await step(project, "run")).output, /does not have: absent/);
  const query = adapter === "postgres"
    ? "select obj_description(r) as a, col_description(r, 1) as b from to_regclass('analytics.a') r"
    : `select t.comment as a, c.comment as b
       from duckdb_tables() t join duckdb_columns() c using (table_oid) where t.table_name = 'a'`;
  assert.deepEqual(await lines(project, query), [`${text}|${text}`]);
});

testOnBoth("seeds keep their table on a reload, and their rows on a failure", async (adapter) => {
  await using project = await testProject({ "seeds/s.csv": "id,Name\n1,a\n2,\n" }, {
    adapter,
    project: "seeds: {+column_types: {id: smallint}}",
  });
  assert.equal((await step(project, "seed")).results.s.message, "INSERT 2");
  await project.query("create view analytics.reader as select * from analytics.s");
  project.write("seeds/s.csv", "id,Name\n3,c\n");
  await step(project, "seed");
  assert.deepEqual(await rowsOf(project, "reader"), ["3|c"]);
  project.write("seeds/s.csv", "id,Name\n99999999,d\n");
  for (const command of ["seed", "seed --full-refresh"]) {
    await step(project, command, 1, ["s"]);
    assert.deepEqual(await rowsOf(project, "reader"), ["3|c"]);
  }
  project.write("seeds/s.csv", "id,other\n4,true\n");
  assert.equal((await step(project, "seed --full-refresh")).results.s.message, "CREATE 1");
  assert.deepEqual(await rowsOf(project, "s"), ["4|true"]);
});

testOnBoth("the catalog lists whole schemas or chosen relations", async (adapter) => {
  await using project = await testProject({
    "models/a.sql": "select 1 as id",
    "models/b.sql": model("materialized='table'", "select 1 as id, 2 as n"),
    "macros/list.sql": `{% macro list() %}
      {% set b = ref('b') %}
      {% for table in [get_catalog(b.information_schema(), ['ANALYTICS', "it's"]),
        get_catalog_relations(b.information_schema(), [b])] %}
        {% set cells = [] %}
        {% for row in table %}
          {% do cells.append(row.table_type ~ ' ' ~ row.table_name ~ '.' ~ row.column_name) %}
        {% endfor %}
        {{ print('<' ~ cells | join(', ') ~ '>') }}
      {% endfor %}
    {% endmacro %}`,
  }, { adapter });
  await step(project, "run");
  const { output } = await step(project, "run-operation list");
  assert.deepEqual(output.match(/<.*>/g), [
    "<VIEW a.id, BASE TABLE b.id, BASE TABLE b.n>",
    "<BASE TABLE b.id, BASE TABLE b.n>",
  ]);
});

testOnBoth(
  "a missing relation has no columns, and asking costs no transaction",
  async (adapter) => {
    await using project = await testProject({
      "macros/note.sql": `{% macro note() %}
      {% for name in ['absent', 'a', 'b'] %}
        {% set columns = adapter.get_columns_in_relation(this.incorporate(path={'identifier': name})) %}
        insert into {{ this }} values ({{ columns | length }});
      {% endfor %}
    {% endmacro %}`,
      "models/a.sql": "select 9 as x, 9 as y",
      "models/b.sql": model(
        "materialized='table', post_hook='{{ note() }}'",
        "select x from {{ ref('a') }}",
      ),
    }, { adapter });
    await step(project, "run");
    assert.deepEqual(await rowsOf(project, "b"), ["0", "1", "2", "9"]);
  },
);
