import assert from "node:assert/strict";
import { errorOf, type Files, installed, parse } from "./parsed_project.ts";

function tested(tests: string, more: Files = {}): Files {
  const yaml = `models: [{name: d, columns: [{name: id, data_tests: [${tests}]}]}]`;
  return { "models/d.sql": "", "models/b.sql": "", "models/s.yml": yaml, ...more };
}

Deno.test("generic tests get dbt's names, ids and code", async () => {
  const { manifest, test } = await parse(tested(`unique, not_null, {accepted_values: {
    values: [1, 2.0, true, null, 2020-01-01, "é'x"], quote: false,
    config: {tags: [t], where: 'a = "b"', meta: {a: b}}}}`));
  assert.deepEqual(Object.keys(manifest.nodes).filter((id) => id.startsWith("test.")), [
    "test.shop.unique_d_id.26118e1a1c",
    "test.shop.not_null_d_id.0b0bd4df1b",
    "test.shop.accepted_values_d_id__False__1__2_0__True__None__2020_01_01___x.bf253db1aa",
  ]);
  assert.equal(
    test("accepted_values_d_id__False__1__2_0__True__None__2020_01_01___x").raw_code,
    "{{ test_accepted_values(**_dbt_generic_test_kwargs) }}" +
      `{{ config(tags=['t'],where="a = \\"b\\"",meta={'a': 'b'}) }}`,
  );
  const { attached_node, column_name, file_key_name } = test("unique_d_id");
  assert.deepEqual([attached_node, column_name, file_key_name], ["model.shop.d", "id", "models.d"]);
});

Deno.test("a long name gets a short alias, and a quoted column keeps its quotes", async () => {
  const { test } = await parse({
    "models/a.sql": "",
    "models/s.yml": `sources: [{name: src, tables: [{name: t1}]}]
models:
  - name: a
    columns:
      - name: id
        quote: true
        tests:
          - relationships:
              to: "{{ source('src', 't1') }}"
              field: a_very_long_field_name_that_makes_the_name_long`,
  });
  const { alias, column_name, depends_on } = test(
    "relationships_a__id___a_very_long_field_name_that_makes_the_name_long___source_src_t1_",
  );
  assert.deepEqual([alias, column_name], [
    "relationships_a_64ea99b9018c50077b87999fa392ea10",
    '"id"',
  ]);
  assert.deepEqual(depends_on.nodes, ["source.shop.src.t1", "model.shop.a"]);
});

Deno.test("arguments under arguments, beside the name and with test_name give one test", async () => {
  const forms = [
    "{accepted_values: {arguments: {values: [a]}}}",
    "{accepted_values: {values: [a]}}",
    "{test_name: accepted_values, arguments: {values: [a]}}",
  ];
  const results = await Promise.all(forms.map((form) => parse(tested(form))));
  assert.equal(
    new Set(results.map(({ test }) => test("accepted_values_d_id__a").unique_id)).size,
    1,
  );
  assert.deepEqual(results.map(({ warnings }) => /MissingArguments/.test(warnings.join())), [
    false,
    true,
    false,
  ]);
});

Deno.test("a test can have a name, a description and rendered config", async () => {
  const { test } = await parse(
    tested(`{unique: {name: mine, description: "{{ var('n') }}", severity: warn,
      config: {where: "n > {{ var('n') }}", tags: x}}}`),
    { vars: { n: 3 } },
  );
  const { description, tags, config } = test("mine");
  assert.deepEqual([description, tags, config.severity, config.where], [
    "3",
    ["x"],
    "warn",
    "n > 3",
  ]);
});

Deno.test("a custom test's own refs and config count, and so do refs in lists of arguments", async () => {
  const { test } = await parse(
    tested(`{kit.like: {name: t, arguments: {others: ["{{ ref('b' if true else 'x') }}"]}}}`, {
      "models/c.sql": "",
      ...installed("kit", {
        "macros/t.sql": `{% macro helper() %}{{ ref('c') }}{% endmacro %}
        {% test like(model, column_name, others) %}{{ config(severity='warn') }}{{ helper() }}{% endtest %}`,
      }),
    }),
  );
  assert.equal(test("t").config.severity, "warn");
  assert.deepEqual(test("t").depends_on.nodes, ["model.shop.b", "model.shop.d", "model.shop.c"]);
});

Deno.test("a macro in a test's arguments is not run at parse time", async () => {
  const { test } = await parse(
    tested(`{accepted_values: {name: t, arguments: {values: "{{ found() }}"}}}`, {
      "macros/m.sql":
        "{% macro found() %}{{ return(run_query('select 1').columns[0]) }}{% endmacro %}",
    }),
  );
  assert.deepEqual(test("t").depends_on.nodes, ["model.shop.d"]);
});

Deno.test("built-in tests that are not rendered depend on what rendering them finds", async () => {
  const tests =
    `{relationships: {name: r, arguments: {to: "ref('b')", field: id}, config: {tags: [x]}}}`;
  const same = "{% macro postgres__get_where_subquery(relation) %}{{ relation }}{% endmacro %}";
  const [direct, rendered] = [
    await parse(tested(tests)),
    await parse(tested(tests, { "macros/m.sql": same })),
  ];
  assert.deepEqual(direct.test("r"), rendered.test("r"));
});

Deno.test("tests show a model's primary key", async () => {
  const { model } = await parse(tested("unique, not_null"));
  assert.deepEqual([model("d").primary_key, model("b").primary_key], [["id"], []]);
});

Deno.test("an entry without a model is a warning, and its tests are disabled", async () => {
  const { test, warnings } = await parse({
    "models/orders.sql": "",
    "models/s.yml": "models: [{name: order, columns: [{name: id, tests: [unique]}]}]",
  });
  assert.match(warnings[0], /^NoNodeForYamlKey.*s\.yml:1:\d+.*Did you mean "orders"/);
  assert.equal(test("unique_order_id").config.enabled, false);
});

Deno.test("tests of a seed that is listed under models still run", async () => {
  const { test, warnings } = await parse({
    "seeds/s.csv": "id",
    "models/s.yml": "models: [{name: s, columns: [{name: id, tests: [unique]}]}]",
  });
  assert.match(warnings.join(), /^WrongResourceSchemaFile/);
  assert.deepEqual([test("unique_s_id").attached_node, test("unique_s_id").config.enabled], [
    "seed.shop.s",
    true,
  ]);
});

for (
  const [tests, expected] of Object.entries({
    "unique, unique": /defines the test "unique_d_id" twice/,
    "{unique: {model: x}}": /argument "model"/,
    "{unique: {severity: warn, config: {severity: warn}}}": /both beside and under/,
    "{unique: {config: {severity: loud}}}": /severity/,
    "{accepted_values: {arguments: {value: [1]}}}": /s\.yml:1:.*value/s,
    [`{accepted_values: {arguments: {values: "{{ 1 + }}"}}}`]: /s\.yml:1:/,
  })
) {
  Deno.test(`a mistake in a test is refused: ${tests}`, async () => {
    assert.match(await errorOf(tested(tests)), expected);
  });
}
