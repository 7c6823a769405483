import assert from "node:assert/strict";
import { errorOf, type Files, installed } from "./parsed_project.ts";

Deno.test("a missing ref is shown in its line, with the closest name", async () => {
  const error = await errorOf({
    "models/stg_orders.sql": "",
    "models/orders.sql": "\n\nselect *\nfrom {{ ref('stg_order') }}",
  });
  assert.equal(
    error,
    [
      "Compilation Error in model orders (models/orders.sql:4:9)",
      '  Cannot find model "stg_order"',
      "   4 | from {{ ref('stg_order') }}",
      "     |         ^^^^^^^^^^^^^^^^",
      '  Did you mean "stg_orders"?',
    ].join("\n"),
  );
});

Deno.test("all broken files are reported at once", async () => {
  const error = await errorOf({ "models/a.sql": "{{ 1 + }}", "models/b.sql": "{% if %}" });
  assert.match(error, /models\/a\.sql:1.*models\/b\.sql:1/s);
});

const model = (entry: string, sql = ""): Files => ({
  "models/a.sql": sql,
  "models/s.yml": `models: [{name: a, ${entry}}]`,
});
const snapshot = (config: string): Files => ({
  "snapshots/s.sql": `{% snapshot s %}{{ config(${config}) }}{% endsnapshot %}`,
});
const microbatch = (config: string): Files => ({
  "models/a.sql":
    `{{ config(materialized='incremental', incremental_strategy='microbatch', ${config}) }}`,
});

const CASES: Record<string, [Files, RegExp]> = {
  "a ref to a disabled model": [
    { "models/a.sql": "{{ config(enabled=false) }}", "models/b.sql": "{{ ref('a') }}" },
    /b\.sql:1:4.*because it is disabled/s,
  ],
  "a computed ref that finds nothing": [
    { "models/b.sql": "{% set name = 'x' %}\n{{ ref(name) }}" },
    /b\.sql:2:4.*model "x"/s,
  ],
  "a missing source": [{ "models/b.sql": "{{ source('s', 't') }}" }, /b\.sql:1:4.*source "s\.t"/s],
  "a name that two packages have": [{
    "models/b.sql": "{{ ref('a') }}",
    ...installed("one", { "models/a.sql": "" }),
    ...installed("two", { "models/a.sql": "{{ config(alias='x') }}" }),
  }, /More than one package has "a"/],
  "two models of one name": [
    { "models/x/a.sql": "", "models/y/a.sql": "" },
    /models\/y\/a\.sql.*twice.*models\/x\/a\.sql/s,
  ],
  "two models of one relation": [
    { "models/a.sql": "", "models/b.sql": "{{ config(alias='a') }}" },
    /both be built as "db"\."main"\."a"/,
  ],
  "two macros of one name": [
    { "macros/m.sql": "{% macro m() %}{% endmacro %}\n{% macro m() %}{% endmacro %}" },
    /m\.sql:2:1.*m\.sql:1:1/s,
  ],
  "two entries for one model": [
    { ...model("description: x"), "models/t.yml": "models: [{name: a}]" },
    /t\.yml:1.*Two entries.*s\.yml:1/s,
  ],
  "a syntax error in a macro that nothing calls": [
    { "macros/m.sql": "\n{% macro m() %}\n{{ 1 + }}{% endmacro %}" },
    /macros\/m\.sql:3:/,
  ],
  "a syntax error in a hook": [
    model("config: {post_hook: 'select {{ 1 + }}'}"),
    /models\/s\.yml:1:/,
  ],
  "a missing docs block": [model(`description: "{{ doc('x') }}"`), /s\.yml:1:20.*docs block "x"/s],
  "a secret in a model": [
    { "models/a.sql": "{{ env_var('DBT_ENV_SECRET_X') }}" },
    /DBT_ENV_SECRET_/,
  ],
  "a name with a space": [{ "models/a b.sql": "" }, /holds a space/],
  "an unknown group": [model("config: {group: g}"), /no group "g"/],
  "an ephemeral public model": [
    model("config: {access: public, materialized: ephemeral}"),
    /cannot be public/,
  ],
  "meta in two places": [model("meta: {a: 1}, config: {meta: {b: 1}}"), /both beside and under/],
  "tests and data_tests": [model("tests: [a], data_tests: [b]"), /cannot both be given/],
  "a contract without columns": [model("config: {contract: {enforced: true}}"), /no columns/],
  "a contract on an incremental model that ignores changes": [
    model("config: {contract: {enforced: true}, materialized: incremental}"),
    /on_schema_change/,
  ],
  "two primary keys": [
    model(
      "columns: [{name: x, constraints: &k [{type: primary_key}]}, {name: y, constraints: *k}]",
    ),
    /more than one primary key/,
  ],
  "a latest version that is not listed": [
    model("latest_version: 2, versions: [{v: 1}]"),
    /latest_version/,
  ],
  "a version listed twice": [model("versions: [{v: 1}, {v: '1'}]"), /listed twice/],
  "a deprecation date that is no date": [model("deprecation_date: soon"), /date/],
  "a snapshot without a strategy": [snapshot("unique_key='id'"), /snapshot s.*"strategy"/s],
  "a check snapshot without columns": [snapshot("unique_key='id', strategy='check'"), /check_cols/],
  "a microbatch model without a start": [microbatch("event_time='t', batch_size='day'"), /"begin"/],
  "a microbatch model with weekly batches": [
    microbatch("event_time='t', begin='2020-01-01', batch_size='week'"),
    /batch_size/,
  ],
  "a seed whose hook has a ref": [{
    "seeds/s.csv": "id",
    "seeds/s.yml": `seeds: [{name: s, config: {post_hook: "{{ ref('a') }}"}}]`,
  }, /seed's hooks cannot/],
  "a property file that is a list": [{ "models/s.yml": "- a" }, /must be a mapping/],
  "a section that is not a list": [
    { "models/s.yml": "models: {name: a}" },
    /s\.yml:1:1.*must be a list/s,
  ],
};

for (const [name, [files, expected]] of Object.entries(CASES)) {
  Deno.test(`${name} is refused`, async () => assert.match(await errorOf(files), expected));
}
