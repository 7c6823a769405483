import assert from "node:assert/strict";
import { formatPlace } from "../../lib/errors/mod.ts";
import { type Block, extractBlocks } from "../../lib/jinja/mod.ts";
import { reportFrom } from "./scopes.ts";

function blocksOf(text: string, tags = ["macro", "snapshot"]): Block[] {
  return extractBlocks({ path: "m.sql", text }, tags);
}

Deno.test("a block's text takes in the white space that its tags trim, and its body does not", () => {
  const text = "x\n {%- macro a(b) -%}\n c \n{%- endmacro -%}\n\n{% macro d() %} {% endmacro %}\n";
  const [first, second] = blocksOf(text);
  assert.equal(first.text, "\n {%- macro a(b) -%}\n c \n{%- endmacro -%}\n\n");
  assert.deepEqual([first.tag, first.name, first.header, first.body], ["macro", "a", "(b)", "c"]);
  assert.deepEqual([first.line, first.column], [1, 2]);
  assert.deepEqual([first.bodySource.line, first.bodySource.column], [3, 2]);
  assert.deepEqual([second.text, second.line], ["{% macro d() %} {% endmacro %}", 6]);
  assert.equal(text.slice(second.start, second.end), second.text);
});

Deno.test("tags in strings, comments and raw blocks are not tags", () => {
  const decoys =
    `{# {% macro x() %} #}{{ "{% endmacro %}}}" }}{% set s = '%}\\'{% macro y() %}' %}` +
    "{% raw %}{% endmacro %}{% macro z() %}{% endraw %}";
  const blocks = blocksOf(`${decoys}{% macro real() %}it's ${decoys}{% endmacro %}`);
  assert.deepEqual(blocks.map(({ name, body }) => [name, body]), [["real", `it's ${decoys}`]]);
});

Deno.test("Markdown inside a snapshot is not searched for tags", () => {
  const body = "{% docs .id %} {{ it's {% if {% enddocs %} select 1";
  assert.equal(blocksOf(`{% snapshot s %}${body}{% endsnapshot %}`)[0].body, body);
});

Deno.test("the name of a docs block may have dots", () => {
  const text = "{% docs model.orders %}a{% enddocs %}{% docs %}b{% enddocs %}";
  assert.deepEqual(blocksOf(text, ["docs"]).map(({ name }) => name), ["model.orders", ""]);
});

Deno.test("tags outside any block are reported to the caller", () => {
  const strays: string[] = [];
  const text = "{% set a = 1 %}{% macro m() %}{% set b = 2 %}{% endmacro %}{% endmacro %}";
  extractBlocks({ path: "m.sql", text }, ["macro"], (tag) => strays.push(tag));
  assert.deepEqual(strays, ["set", "endmacro"]);
});

Deno.test("a block that is nested or left open is an error with its place", () => {
  const expected = {
    "\n{% macro a() %}": 'm.sql:2:1 This "macro" is never closed',
    "{% macro a() %}\n{% macro b() %}": 'm.sql:2:1 A "macro" block cannot be inside "macro"',
    "{% if a %}{% macro b() %}": 'm.sql:1:11 A "macro" block cannot be inside "if"',
    "{% for a in b %}{% endif %}": 'm.sql:1:17 Unexpected "endif"',
    "{% macro a(b='c) %}": "m.sql:1:14 This string is never closed",
    "a {# b": "m.sql:1:3 This comment is never closed",
  };
  for (const [text, wanted] of Object.entries(expected)) {
    const { place, message } = reportFrom(() => blocksOf(text));
    assert.equal(`${formatPlace(place!)} ${message}`, wanted);
  }
});
