import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

const materialization = (name, body) =>
  `{% materialization ${name}, default %}${body}{% endmaterialization %}\n`;
const using = (name) => `{{ config(materialized='${name}', copies=2) }}select 7 as id`;

Deno.test("a project's own materialization builds its models", async () => {
  await using project = await testProject({
    "macros/repeated.sql": materialization(
      "repeated",
      `{% call statement('main') %}
        create table {{ this }} as select id from ({{ sql }}), range({{ config.require('copies') }})
      {% endcall %}
      {% do adapter.commit() %}{{ return({'relations': [this.incorporate(type='table')]}) }}`,
    ),
    "models/a.sql": using("repeated"),
    "models/b.sql": "select '{{ load_relation(ref('a')).type if execute else ref('a') }}' as kind",
  });
  assert.ok((await project.run("run")).success);
  assert.deepEqual(await project.query("from analytics.a"), [{ id: 7 }, { id: 7 }]);
  assert.deepEqual(await project.query("from analytics.b"), [{ kind: "table" }]);
  assert.match(project.read("target/run/test/models/a.sql"), /range\(2\)/);
});

Deno.test("a materialization that is missing or incomplete says what it needs", async () => {
  await using project = await testProject({
    "macros/m.sql": materialization("mute", "{% call statement('main') %}select 1{% endcall %}") +
      materialization("idle", "{{ return({'relations': []}) }}"),
    "models/mute.sql": using("mute"),
    "models/idle.sql": using("idle"),
    "models/typo.sql": using("tabel"),
  });
  const { results } = await project.run("run");
  assert.match(results.mute.message, /return\(\{'relations'/);
  assert.match(results.idle.message, /statement\('main'\)/);
  assert.match(results.typo.message, /Did you mean "table"/);
});

Deno.test("an error shows the user's macros and lines, not the built-in ones", async () => {
  await using project = await testProject({
    "macros/m.sql": "{% macro outer() %}\n{{ inner() }}{% endmacro %}\n" +
      "{% macro inner() %}{% if execute %}\n{{ dbt.dateadd('day', 1, 2, 3) }}{% endif %}{% endmacro %}",
    "models/a.sql": "select\n\n{{ outer() }}",
    "models/hooked.sql": `{{ config(post_hook="{{ 1 // 0 if execute }}") }}select 1 as id`,
  });
  const { results, output } = await project.run("run");
  assert.match(results.a.message, /^Compilation Error in model a \(macros\/m\.sql:4:\d+\)/);
  assert.match(
    results.a.message,
    /inner, called at macros\/m\.sql:2[^]*outer, called at models\/a\.sql:3/,
  );
  assert.match(results.hooked.message, /\(models\/hooked\.sql\)[^]*1 \/\/ 0 if execute/);
  assert.doesNotMatch(output, /built-in|\.ts:/);
});

Deno.test("queries carry the default comment, or the project's own", async () => {
  await using project = await testProject(
    { "models/a.sql": "{{ config(materialized='table') }}select current_query() as q" },
    { adapter: "postgres" },
  );
  const sent = async () => {
    assert.ok((await project.run("run")).success);
    return (await project.query("table analytics.a"))[0].q;
  };
  assert.match(
    await sent(),
    /\/\* \{"app": "dbt", .*"target_name": "dev", "node_id": "model\.test\.a"\} \*\//,
  );
  const own = `query-comment: { comment: "{{ node.name }} */ drop {{ node.nope }}", append: true }`;
  project.write("dbt_project.yml", project.read("dbt_project.yml") + own);
  assert.match(await sent(), /\/\* a \* \/ drop \*\/;?\s*$/);
});
