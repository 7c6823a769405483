import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

const NAMES = ["a", "b", "c", "d", "e", "f"];

/** The first model waits until a second has started, which takes another thread. */
const MEET = `do $$ begin perform nextval('turns');
  while (select last_value from turns) < 2 loop perform pg_sleep(0.02); end loop; end $$`;

const models = (code) =>
  Object.fromEntries(NAMES.map((name) => [
    `models/${name}.sql`,
    `{% if execute %}${code}{% do run_query("${MEET}") %}{% endif %}select 1 as id`,
  ]));

/** Runs the models between two hooks, and returns the lines that start with ">". */
async function printed(start, each, end, files = {}) {
  await using project = await testProject({
    ...models(each),
    "macros/hooks.sql": `{% macro start() %}{% if execute %}${start}{% endif %}{% endmacro %}
      {% macro end() %}{% if execute %}${end}{% endif %}{% endmacro %}`,
    ...files,
  }, {
    adapter: "postgres",
    target: { threads: 3 },
    project: `on-run-start: ["create sequence turns", "{{ start() }}"]
on-run-end: "{{ end() }}"
vars: {seen: [], test: {by_name: {}}}`,
  });
  const { success, output, results } = await project.run("build");
  assert.ok(success, output);
  assert.ok(new Set(NAMES.map((name) => results[name].thread_id)).size > 1);
  return output.split("\n").filter((line) => line.startsWith(">")).map((line) => line.slice(1));
}

Deno.test("what nodes add to graph in different threads reaches the last hook", async () => {
  const lines = await printed(
    `{% do graph.update({'kept': {'by_name': {}, 'order': ['start'], 'gone': 1}}) %}`,
    `{% do graph.kept.by_name.update({model.name: [this]}) %}
     {% do graph.kept.order.append('turn') %}
     {% do graph.kept.pop('gone', none) %}
     {% do graph.setdefault('late', {}).setdefault('names', []).append(model.name) %}
     {% do graph.late.update({'same': [1, 2]}) %}`,
    `{{ print('>' ~ graph.kept.by_name.values() | map('first') | map(attribute='name') | sort | join) }}
     {{ print('>' ~ graph.kept.order | length ~ ' ' ~ graph.kept.keys() | list) }}
     {{ print('>' ~ graph.late.names | sort | join ~ ' ' ~ graph.late.same) }}`,
  );
  assert.deepEqual(lines, ["abcdef", "7 ['by_name', 'order']", "abcdef [1, 2]"]);
});

Deno.test("changes to a var and to graph's own nodes reach every thread", async () => {
  const lines = await printed(
    `{% do graph.nodes['model.test.a'].config.pop('packages') %}`,
    `{% do var('seen').append(model.name) %}
     {% do var('by_name').update({model.name: 'packages' in graph.nodes['model.test.a'].config}) %}
     {% do graph.nodes['model.test.b'].tags.append(model.name) %}
     {% do graph.nodes[model.unique_id].update({'meta': {'done': [model.name]}}) %}`,
    `{{ print('>' ~ var('seen') | sort | join ~ ' ' ~ var('by_name').values() | list) }}
     {{ print('>' ~ graph.nodes['model.test.b'].tags | sort | join) }}
     {{ print('>' ~ graph.nodes.values() | map(attribute='meta.done') | select | map('first') | sort | join) }}`,
  );
  assert.deepEqual(lines, [`abcdef [${NAMES.map(() => "False").join(", ")}]`, "abcdef", "abcdef"]);
});

Deno.test("values in graph keep their types in every thread", async () => {
  const lines = await printed(
    `{% set rows = run_query("select 1.50 as n, date '2024-02-29' as d") %}
     {% do graph.update({'kept': [(1.0, 2**70), set([3]), {4: nothing}, rows[0].values(),
       api.Relation.create(schema='s', identifier='t'), api.Column('c', 'varchar', 5), rows]}) %}`,
    `{{ print('>' ~ graph.kept[:5] ~ graph.kept[5].data_type ~ graph.kept[6].columns.n.values()) }}`,
    "",
  );
  const expected = "[(1.0, 1180591620717411303424), {3}, {4: Undefined}, " +
    `(Decimal('1.50'), datetime.date(2024, 2, 29)), <PostgresRelation "s"."t">]` +
    "character varying(5)(Decimal('1.50'),)";
  assert.deepEqual(lines, NAMES.map(() => expected));
});

Deno.test("a cache in graph still works when it holds what cannot leave its thread", async () => {
  const lines = await printed(
    `{% do graph.update({'cache': {}}) %}`,
    `{% set own = [] %}{% do own.append(own) %}{% do graph.cache.update({'loop': own}) %}
     {{ print('>' ~ graph.cache.setdefault('entry', {'call': string_literal}).call('x')) }}`,
    "",
  );
  assert.deepEqual(lines, NAMES.map(() => "'x'"));
});

Deno.test("a test materialization can change its SQL through context", async () => {
  const lines = await printed(
    `{% do graph.update({'counts': {}}) %}`,
    "",
    `{{ print('>' ~ graph.counts | dictsort) }}`,
    {
      "tests/always.sql": "select * from {{ ref('a') }}",
      "macros/test.sql": `{% materialization test, default %}
        {% do graph.counts.update({model.name: run_query(sql) | length}) %}
        {% do context.update({'sql': sql ~ ' where false'}) %}
        {{ return(dbt.materialization_test_default()) }}
      {% endmaterialization %}`,
    },
  );
  assert.deepEqual(lines, ["[('always', 1)]"]);
});
