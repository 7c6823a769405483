import assert from "node:assert/strict";
import { errorOf, type Files, installed, type Options, parse } from "./parsed_project.ts";

const CENTS = "{% macro cents(column: str, scale: int = 2) -> str %}{{ column }}{% endmacro %}";

async function placesOf(files: Files, options?: Options): Promise<string[]> {
  const { warnings } = await parse({ "macros/cents.sql": CENTS, ...files }, options);
  return warnings.map((text) => /^MacroTypeMismatch: .*? (\S+:\d+):\d+/.exec(text)?.[1] ?? text)
    .sort();
}

Deno.test("a mismatch names the file, line, parameter and both types", async () => {
  const { warnings } = await parse({
    "macros/m.sql": CENTS,
    "models/a.sql": "\n\n{{ cents('a', 'b') }}",
  });
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /^MacroTypeMismatch.*models\/a\.sql:3:/);
  for (const part of [/scale/, /\bint\b/, /\bstr\b/]) assert.match(warnings[0], part);
});

Deno.test("calls are checked in models, tests, hooks and macros, also where they never run", async () => {
  const places = await placesOf({
    "models/a.sql": "{% if false %}{{ cents(1) }}{% endif %}",
    "models/b.sql": "",
    "models/c.sql": "",
    "tests/t.sql": "{{ cents(1) }}",
    "macros/user.sql": "{% macro user() %}\n{{ cents(1) }}{% endmacro %}",
    "models/s.yml": `models:\n  - name: a\n    config: {pre_hook: "{{ cents(2) }}"}`,
  }, { project: `on-run-end: "{{ cents(3) }}"\nmodels: {+post-hook: "{{ cents(4) }}"}` });
  assert.deepEqual(places, [
    "dbt_project.yml:3",
    "dbt_project.yml:4",
    "macros/user.sql:2",
    "models/a.sql:1",
    "models/s.yml:3",
    "tests/t.sql:1",
  ]);
});

Deno.test("calls in a generic test's arguments are checked", async () => {
  const places = await placesOf({
    "models/a.sql": "",
    "models/s.yml": `models:
  - name: a
    tests:
      - accepted_values:
          arguments: {column_name: x, values: ["{{ cents(1) }}"]}`,
  });
  assert.deepEqual(places, ["models/s.yml:5"]);
});

Deno.test("calls are checked through package names, and ref gives a Relation", async () => {
  const places = await placesOf({
    ...installed("kit", { "macros/m.sql": "{% macro rows(of: Relation) %}{% endmacro %}" }),
    "models/a.sql": "",
    "models/b.sql":
      "{{ kit.rows(ref('a')) }} {{ kit.rows(this) }}\n{{ kit.rows('a') }}\n{{ cents(ref('a')) }}",
  });
  assert.deepEqual(places, ["models/b.sql:2", "models/b.sql:3"]);
});

Deno.test("an unknown type name is a warning, and a malformed annotation an error", async () => {
  const unknown = { "macros/m.sql": "{% macro m(a: string) %}{% endmacro %}" };
  assert.deepEqual(await placesOf(unknown), ["macros/m.sql:1"]);
  assert.match(
    await errorOf({ "macros/m.sql": "{% macro m(a: List[) %}{% endmacro %}" }),
    /m\.sql:1:/,
  );
});

Deno.test("check_macro_types turns the check off, and --warn-error makes it fatal", async () => {
  const files = { "macros/cents.sql": CENTS, "models/a.sql": "{{ cents(1) }}" };
  assert.deepEqual(await placesOf(files, { flags: { check_macro_types: false } }), []);
  assert.match(await errorOf(files, { flags: { warn_error: true } }), /models\/a\.sql:1/);
});

Deno.test("types appear in a macro's arguments, beside the descriptions from YAML", async () => {
  const { manifest: { macros } } = await parse({
    "macros/m.sql": `${CENTS} {% macro plain(a) %}{% endmacro %}`,
    "macros/m.yml": "macros: [{name: cents, arguments: [{name: scale, description: Digits}]}]",
  });
  assert.deepEqual(macros["macro.shop.cents"].arguments, [
    { name: "column", type: "str", description: "" },
    { name: "scale", type: "int", description: "Digits" },
  ]);
  assert.deepEqual(macros["macro.shop.plain"].arguments, []);
});

Deno.test("validate_macro_args lists arguments, and compares YAML with the definition", async () => {
  const { manifest: { macros }, warnings } = await parse({
    "macros/m.sql": "{% macro m(a, b) %}{% endmacro %} {% macro plain(a) %}{% endmacro %}",
    "macros/m.yml": `macros:
      - name: m
        arguments: [{name: a, type: "dict[str, list[int]]"}, {name: c, type: "list[int"}, {name: d}]`,
  }, { flags: { validate_macro_args: true } });
  assert.deepEqual(macros["macro.shop.plain"].arguments, [{
    name: "a",
    type: null,
    description: "",
  }]);
  assert.equal(warnings.length, 3);
  assert.match(
    warnings.join("\n"),
    /is "b", not "c".*unknown type "list\[int".*takes 2 arguments/s,
  );
});
