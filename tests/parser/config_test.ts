import assert from "node:assert/strict";
import type { ModelNode } from "../../lib/manifest/mod.ts";
import { errorOf, installed, parse } from "./parsed_project.ts";

Deno.test("a call wins over a property file, and that over inner and outer folders", async () => {
  const { model } = await parse({
    "models/x/a.sql": "{{ config(alias='call') }}",
    "models/s.yml": "models: [{name: a, config: {alias: yaml, schema: yaml}}]",
  }, {
    project: `models:
      shop:
        +database: outer
        +materialized: table
        x: {+alias: inner, +schema: inner, +database: inner}`,
  });
  const { alias, schema, database, config } = model("a");
  assert.deepEqual([alias, schema, database, config.materialized], [
    "call",
    "main_yaml",
    "inner",
    "table",
  ]);
});

Deno.test("tags and hooks add up, meta merges, and grants add only with a plus", async () => {
  const { model } = await parse({
    "models/a.sql": `{{ config(tags='c', pre_hook=before_begin('third'), meta={'b': 3}) }}
      {{ config(grants={'+select': 'z', 'insert': ['z']}) }}`,
    "models/s.yml":
      "models: [{name: a, config: {tags: [b, a], pre_hook: second, meta: {b: 2, c: 2}}}]",
  }, {
    project: "models: {+tags: a, +pre-hook: first, +meta: {a: 1}, +grants: {select: x, insert: x}}",
  });
  const { tags, meta, config } = model("a");
  assert.deepEqual(tags, ["a", "c", "b"]);
  assert.deepEqual(meta, { a: 1, b: 3, c: 2 });
  assert.deepEqual(config.grants, { select: ["x", "z"], insert: ["z"] });
  assert.deepEqual(config["pre-hook"].map(({ sql, transaction }) => [sql, transaction]), [
    ["first", true],
    ["second", true],
    ["third", false],
  ]);
});

Deno.test("an untagged node's tags are an empty list", async () => {
  const { model } = await parse({ "models/a.sql": "" });
  assert.deepEqual([model("a").tags, model("a").config.tags], [[], []]);
});

Deno.test("the root project overrides a package, whose own project file is rendered", async () => {
  const { manifest } = await parse(
    installed(
      "kit",
      { "models/a.sql": "{{ config(materialized='ephemeral') }}" },
      `models: {kit: {+schema: "{{ 'of_' ~ target.name }}"}}`,
    ),
    { project: "models: {kit: {+materialized: table}}" },
  );
  const { config, schema, unrendered_config } = manifest.nodes["model.kit.a"] as ModelNode;
  assert.deepEqual([config.materialized, schema], ["table", "main_of_dev"]);
  assert.equal(unrendered_config.schema, "{{ 'of_' ~ target.name }}");
});

Deno.test("a folder whose name is a number can be configured", async () => {
  const { model } = await parse({ "models/2024/a.sql": "" }, {
    project: "models: {shop: {'2024': {+materialized: table}}}",
  });
  assert.equal(model("a").config.materialized, "table");
});

Deno.test("schema=none in a call goes back to the target's schema", async () => {
  const { model } = await parse({ "models/a.sql": "{{ config(schema=none) }}" }, {
    project: "models: {+schema: custom}",
  });
  assert.equal(model("a").schema, "main");
});

Deno.test("a seed's column types merge from the project and the property file", async () => {
  const { manifest } = await parse({
    "seeds/s.csv": "id,zip\n1,00420",
    "seeds/s.yml": "seeds: [{name: s, config: {column_types: {zip: text}}}]",
  }, { project: "seeds: {shop: {s: {+column_types: {id: bigint}}}}" });
  assert.deepEqual(manifest.nodes["seed.shop.s"].config.column_types, {
    id: "bigint",
    zip: "text",
  });
});

Deno.test("a test's store_failures wins over the project's, and store_failures_as over both", async () => {
  const { manifest: { nodes } } = await parse({
    "tests/kept.sql": "",
    "tests/dropped.sql": "{{ config(store_failures=false) }}",
    "tests/viewed.sql": "{{ config(store_failures=false, store_failures_as='view') }}",
  }, { project: "data_tests: {+store_failures: true}" });
  const stored = ["kept", "dropped", "viewed"].map((name) => {
    const { config, relation_name } = nodes[`test.shop.${name}`];
    return [config.store_failures_as, relation_name];
  });
  assert.deepEqual(stored, [
    ["table", '"db"."main_dbt_test__audit"."kept"'],
    ["ephemeral", null],
    ["view", '"db"."main_dbt_test__audit"."viewed"'],
  ]);
});

Deno.test("a freshness block counts only with build_after", async () => {
  const { model } = await parse({
    "models/a.sql": "{{ config(freshness={'build_after': {'count': 2, 'period': 'day'}}) }}",
    "models/b.sql": "{{ config(freshness={}) }}",
  });
  assert.deepEqual(model("a").config.freshness, {
    build_after: { count: 2, period: "day", updates_on: "any" },
  });
  assert.equal(model("b").config.freshness, null);
});

Deno.test("naming macros see each node, and a package's own serve its nodes", async () => {
  const { manifest } = await parse({
    "macros/n.sql": `{% macro generate_schema_name(custom, node) %}
      {{ custom or node.config.materialized }}{% endmacro %}`,
    "models/a.sql": "",
    "models/b.sql": "{{ config(materialized='table') }}",
    "models/c.sql": "{{ config(schema='given') }}",
    ...installed("kit", {
      "macros/n.sql": "{% macro generate_schema_name(custom, node) %}kit{% endmacro %}",
      "models/d.sql": "",
    }),
  });
  const schemas = Object.values(manifest.nodes).map((node) => node.schema);
  assert.deepEqual(schemas, ["view", "table", "given", "kit"]);
});

Deno.test("the shortcut for default names gives what the built-in macros give", async () => {
  const files = {
    "models/a.sql": "{{ config(schema=' s ', alias=' x ', database='other') }}",
    "models/b.sql": "",
    "models/v_v1.5.sql": "",
    "models/s.yml":
      "models: [{name: v, versions: [{v: 1.5}], tests: [{unique: {column_name: id}}]}]",
  };
  const viaMacros = ["database", "schema", "alias"].map((part) =>
    `{% macro generate_${part}_name(custom, node) %}
       {{ return(dbt.generate_${part}_name(custom, node)) }}{% endmacro %}`
  ).join("");
  const namesOf = async (all: typeof files) =>
    Object.values((await parse(all)).manifest.nodes).map((n) => [n.database, n.schema, n.alias]);
  assert.deepEqual(
    await namesOf(files),
    await namesOf({ ...files, ...{ "macros/n.sql": viaMacros } }),
  );
});

Deno.test("config that applies to nothing is a warning, and a disabled node counts as something", async () => {
  const { warnings } = await parse({ "models/old/a.sql": "" }, {
    project: "models: {shop: {old: {+enabled: false}, gone: {+tags: x}}}\nunit_tests: {+tags: x}",
  });
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /^UnusedResourceConfigPath.*resource:\n- models\.shop\.gone$/s);
});

Deno.test("a config of the wrong type is an error at its key", async () => {
  const error = await errorOf({
    "models/a.sql": "select 1\n{{ config(alias='a', enabled='no') }}",
  });
  assert.match(error, /models\/a\.sql:2:22.*enabled must be true or false/s);
});

Deno.test("unrendered_config can hold a call's syntax in dbt's form", async () => {
  const { model } = await parse({ "models/a.sql": "{{ config(alias='x' ~ target.name) }}" }, {
    flags: { state_modified_compare_more_unrendered_values: true },
  });
  assert.equal(
    model("a").unrendered_config.alias,
    "Keyword(key='alias', value=Concat(nodes=[Const(value='x'), " +
      "Getattr(node=Name(name='target', ctx='load'), attr='name', ctx='load')]))",
  );
});

Deno.test("a wrong value that a later call replaces, or that dbt converts, is not an error", async () => {
  const { model, manifest } = await parse({
    "models/a.sql": "{{ config(alias=1) }}{{ config(alias='b') }}",
    "tests/t.sql": "{{ config(limit='10') }}",
  });
  assert.deepEqual([model("a").alias, manifest.nodes["test.shop.t"].config.limit], ["b", 10]);
});

Deno.test("dbname is another name for database", async () => {
  const { model } = await parse({ "models/a.sql": "" }, { project: "models: {+dbname: other}" });
  assert.deepEqual([model("a").database, model("a").unrendered_config], ["other", {
    database: "other",
  }]);
});
