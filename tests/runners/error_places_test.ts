import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

const FILES = {
  "dbt_project.yml": "name: test\nprofile: test\nmodels: {+materialized: table}",
  "packages.yml": "packages: [{local: kit}]",
  "dbt_packages/kit/dbt_project.yml": "name: kit",
  "dbt_packages/kit/macros/m.sql": "{% macro flawed() %}1 + in_package{% endmacro %}",
  "macros/m.sql":
    `{% macro twice(column) %}{{ return(adapter.dispatch('twice')(column)) }}{% endmacro %}
{% macro default__twice(column) -%}
  2 * {{ column }}
{%- endmacro %}
{% macro flawed() %}
  case when id > 0
    then in_macro end
{% endmacro %}
{% macro wrap(sql) %}select * from ({{ sql | indent(4) }}) as w{% endmacro %}`,
  "models/base.sql": "select 1 as id",
  "models/passing.sql": "{{ config(materialized='ephemeral') }}\nselect 1 as id",
  "models/failing.sql": "{{ config(materialized='ephemeral') }}\n\nselect in_ephemeral as id",
  "models/plain.sql": "\n\nselect\n  '日本😀' as a, plain_text\n",
  "models/crlf.sql": "{{ config(tags='a') }}\r\nselect\r\n  1 as a,\r\n  after_crlf",
  "models/long_line.sql": `select ${"1 + ".repeat(80)}far_right${" + 1".repeat(80)}`,
  "models/looped.sql": `select
{%- for n in [1, 2, 3] %}
  id as id_{{ n }},
  {% if n == 3 %}in_loop,{% endif %}
{%- endfor %} 0 as z from {{ ref('base') }}`,
  "models/listed.sql": `{% set names = [
  'id',
  'in_list'] %}
select {% for name in names %}{{ name }}, {% endfor %} 0 as z from {{ ref('base') }}`,
  "models/argument.sql": "select\n  {{ twice('id + in_argument') }} as a from {{ ref('base') }}",
  "models/built_in.sql": "select\n  {{ dbt.hash('in_built_in') }} as a from {{ ref('base') }}",
  "models/from_macro.sql": "select\n  {{ flawed() | trim }} as a from {{ ref('base') }}",
  "models/from_package.sql": "select\n  {{ kit.flawed() }} as a",
  "models/captured.sql": "{% set q %}\nselect 1 as a,\n  in_block\n{% endset %}\n{{ wrap(q) }}",
  "models/computed.sql": "select 1 as a,\n  {{ 'in_' ~ var('v', 1) }} as b",
  "models/after_cte.sql": "with a as (select * from {{ ref('passing') }})\nselect after_cte from a",
  "models/reader.sql": "select * from {{ ref('failing') }}",
  "models/asking.sql": "{% do run_query('select 1,\n  in_query') %}select 1 as a",
  "models/contracted.sql": "select in_contract as id",
  "models/p.yml": "models: [{name: contracted, config: {contract: {enforced: true}}, " +
    "columns: [{name: id, data_type: int}]}]",
  "tests/singular.sql": "select *\nfrom {{ ref('base') }}\nwhere in_test > 0",
};

const PLACES = {
  plain: "models/plain.sql:4:16",
  crlf: "models/crlf.sql:4:3",
  long_line: "models/long_line.sql:1:328",
  looped: "models/looped.sql:4:18",
  listed: "models/listed.sql:3:4",
  argument: "models/argument.sql:2:18",
  built_in: "models/built_in.sql:2:16",
  from_macro: "macros/m.sql:7:10",
  from_package: "models/from_package.sql:2:6",
  captured: "models/captured.sql:3:3",
  computed: "models/computed.sql:2:6",
  after_cte: "models/after_cte.sql:2:8",
  reader: "models/failing.sql:3:8",
  asking: "models/asking.sql:2:3",
  contracted: "models/contracted.sql:1:8",
  singular: "tests/singular.sql:3:7",
};

for (const adapter of ["postgres", "duckdb"] as const) {
  Deno.test(`a database error names the place in the user's own file (${adapter})`, async () => {
    await using project = await testProject(FILES, { adapter });
    const results = {
      ...(await project.run("run")).results,
      ...(await project.run("test")).results,
    };
    const placeOf = (name: string) => /^Database Error in .*\((.*)\)/.exec(results[name].message!);
    const places = Object.keys(PLACES).map((name) => [name, placeOf(name)?.[1]]);
    assert.deepEqual(Object.fromEntries(places), PLACES);

    const { from_macro, from_package, computed } = results;
    assert.match(from_macro.message!, /\n {3}7 \| {5}then in_macro end\n {5}\| {10}\^{8}\n/);
    assert.match(from_macro.message!, /> in macro flawed, called at models\/from_macro.sql:2:6/);
    assert.match(
      from_package.message!,
      /In the compiled SQL: 1 \+ in_package as a[^]*macro flawed/,
    );
    assert.match(computed.message!, /In the compiled SQL: in_1 as b/);
    for (const name in PLACES) assert.doesNotMatch(results[name].message!, /LINE \d/);
  });
}
