import assert from "node:assert/strict";
import {
  compileMacro,
  compileTemplate,
  hasJinja,
  linkMacro,
  precompileMacro,
  type Scope,
} from "../../lib/jinja/mod.ts";
import { defineFunction } from "../../lib/python/mod.ts";
import { render, scopeWith } from "./scopes.ts";

Deno.test("one compiled template serves scopes that differ", () => {
  const template = compileTemplate({ path: "a.sql", text: "{{ n }}" });
  assert.equal(template.render(scopeWith({ values: { n: 1 } })), "1");
  assert.equal(template.render(scopeWith({ values: { n: null } })), "None");
  assert.deepEqual(template.renderNative(scopeWith({ values: { n: [2] } })), [2]);
});

Deno.test("the scope is asked for a name once, and only by code that runs", () => {
  const asked: string[] = [];
  const scope: Scope = {
    lookup(name) {
      asked.push(name);
      return null;
    },
  };
  const text = "{{ a }}{{ a }}{% if a %}{{ b }}{% endif %}{% set c = 1 %}{{ c }}";
  compileTemplate({ path: "a.sql", text }).render(scope);
  assert.deepEqual(asked, ["a"]);
});

Deno.test("tests and materializations compile under the names that dbt gives them", () => {
  const expected = {
    "{% test positive(model) %}{{ model }}{% endtest %}": ["test_positive", "x"],
    "{% data_test positive(model) %}{{ model }}{% enddata_test %}": ["test_positive", "x"],
    "{% materialization view, default %}{{ return(1) }}{% endmaterialization %}": [
      "materialization_view_default",
      1,
    ],
    "{% materialization view, adapter='pg' %}a{% endmaterialization %}": [
      "materialization_view_pg",
      "a",
    ],
  };
  for (const [text, nameAndResult] of Object.entries(expected)) {
    const macro = compileMacro({ path: "m.sql", text });
    assert.deepEqual([macro.shape.name, macro.call(scopeWith(), ["x"])], nameAndResult);
  }
});

Deno.test("a scope's own return is called like any function", () => {
  const values = { return: defineFunction("return", ["value"], () => "mine") };
  const macros = "{% macro m() %}{{ return(1) }}!{% endmacro %}";
  assert.equal(render("{{ m() }}", { macros, values }), "mine!");
});

Deno.test("long output keeps its order through nested loops, breaks and native renders", () => {
  const text = "<{% for a in range(3) %}[{% for b in range(9000) %}" +
    "{% if b == 8000 %}{% break %}{% endif %}{{ b }},{% endfor %}]{% endfor %}>";
  const row = `[${Array.from({ length: 8000 }, (_, index) => `${index},`).join("")}]`;
  const template = compileTemplate({ path: "a.sql", text });
  assert.equal(template.render(scopeWith()), `<${row.repeat(3)}>`);
  assert.equal(template.renderNative(scopeWith()), `<${row.repeat(3)}>`);
});

Deno.test("text has Jinja only if it has a delimiter", () => {
  assert.deepEqual(["{{", "{%", "{#", "#}", "{ a }", "%"].map(hasJinja), [
    ...[true, true, true, true],
    ...[false, false],
  ]);
});

Deno.test("a precompiled macro gives the same values, and fails at the same place", () => {
  const text = `{% macro m(a, b=1.0) %}{% set big = 123456789012345678901234567890 %}
    {%- set loud = a | upper -%}
    {{ loud }} {{ b }} {{ big + 1 }} {{ none }} {{ a is string }}\n{{ 1 / b }}{% endmacro %}`;
  const source = { path: "m.sql", text, line: 5 };
  const [linked, compiled] = [linkMacro(precompileMacro(source), source), compileMacro(source)];
  assert.equal(
    linked.call(scopeWith(), ["x"]),
    "X 1.0 123456789012345678901234567891 None True\n1.0",
  );
  const placeIn = (macro) => {
    try {
      macro.call(scopeWith(), ["x", 0]);
    } catch (error) {
      return error.report.place;
    }
  };
  assert.equal(placeIn(linked).line, 8);
  assert.deepEqual(placeIn(linked), placeIn(compiled));
});
