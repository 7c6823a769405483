import assert from "node:assert/strict";
import { formatError, formatPlace, SluiceError } from "../../lib/errors/mod.ts";
import { callSite, compileTemplate, parseTemplate } from "../../lib/jinja/mod.ts";
import { defineFunction } from "../../lib/python/mod.ts";
import { render, reportFrom, scopeWith } from "./scopes.ts";

function summary(text: string): string {
  const { place, message, hint } = reportFrom(() => render(text));
  return [`${place?.line}:${place?.column}`, message, hint].filter(Boolean).join(" | ");
}

Deno.test("a syntax error says where it is and what to do", () => {
  const expected = {
    "a\n  {% if x %}": '2:6 | This "if" is never closed | Add {% endif %}.',
    "{% for a in b %}{% endif %}":
      '1:20 | Unexpected "endif" | The open "for" needs {% endfor %} first.',
    "{% if a %}{% elseif b %}": '1:14 | Unknown tag "elseif" | Did you mean "elif"?',
    "{{ a b }}": '1:6 | Expected "}}", found "b"',
    "{{ f(1 }}": '1:8 | Expected "," or ")", found "}"',
    "{{ f({{ a }}) }}": "1:7 | Found {{ inside an expression | Leave out the inner {{ and }}.",
    "a\r\n{{ 'b }}": "2:4 | This string is never closed",
    "{{ a | uper }}": '1:8 | There is no filter named "uper" | Did you mean "upper"?',
    "{% docs %}a": '1:4 | This "docs" block is never closed | Add {% enddocs %}.',
  };
  for (const [text, message] of Object.entries(expected)) assert.equal(summary(text), message);
});

Deno.test("an error at run time underlines the operation that failed, not its operands", () => {
  const underlined = (text: string): string | undefined => {
    const { column = 1, length = 0, excerpt } = reportFrom(() => render(text)).place!;
    return excerpt?.slice(column - 1, column - 1 + length);
  };
  assert.equal(underlined("{{ 1 ~ ([1][0] + 'a'.upper()) }}"), "([1][0] + 'a'.upper())");
  assert.equal(underlined("{{ range(2) ~ nope(range(1)) }}"), "nope(range(1))");
  assert.equal(underlined("{{ 1 | abs | join(',' ~ 1) | upper }}"), "join(',' ~ 1)");
  assert.equal(underlined("{% for a in none %}{% endfor %}"), "none");
  assert.equal(underlined("{% for a, b in [1] %}{% endfor %}"), "a, b");
  assert.equal(
    underlined("{% for a in [1, 2] | map('nope') %}{% endfor %}"),
    "[1, 2] | map('nope')",
  );
});

Deno.test("an error in a macro shows its line and the calls that led to it", () => {
  const macros = `{% macro outer(x) %}
  {{ inner(x) }}
{% endmacro %}

{% macro inner(x) -%}
  {{ x.name.first }}
{%- endmacro %}`;
  assert.equal(
    formatError(reportFrom(() => render("select\n  {{ outer({}) }}", { macros }))),
    `Compilation Error in macros.sql:6:6
  The dict has no attribute 'name'
   6 |   {{ x.name.first }}
     |      ^^^^^^^^^^^^
  > in macro inner, called at macros.sql:2:6
  > in macro outer, called at model.sql:2:6`,
  );
});

Deno.test("wrong arguments are reported at the call", () => {
  const macros = "{% macro m(scale) %}{% endmacro %}";
  const report = reportFrom(() => render("{{ m(scal=1) }}", { macros }));
  assert.equal(formatPlace(report.place!), "model.sql:1:4");
  assert.equal(report.hint, 'Did you mean "scale"?');
  assert.equal(report.calls, undefined);
});

Deno.test("an error in the body of a call block is placed in that body", () => {
  const macros = "{% macro m() %}{{ caller() }}{% endmacro %}";
  const report = reportFrom(() => render("{% call m() %}\n{{ 1 / 0 }}{% endcall %}", { macros }));
  assert.equal(formatPlace(report.place!), "model.sql:2:4");
  assert.deepEqual(report.calls?.map(({ macro }) => macro), ["m"]);
});

Deno.test("places count from where the text starts in its file", () => {
  const at = (text: string) =>
    reportFrom(() => parseTemplate({ path: "a.yml", text, line: 7, column: 11 })).place!;
  assert.equal(formatPlace(at("{{ ) }}")), "a.yml:7:14");
  assert.equal(at("{{ ) }}").excerpt?.indexOf(")"), 13);
  assert.equal(formatPlace(at("\n{{ ) }}")), "a.yml:8:4");
});

Deno.test("a function learns where it is called, also after its arguments made calls", () => {
  const here = defineFunction("here", ["*args"], () => formatPlace(callSite(scope)!));
  const scope = scopeWith({
    values: { here },
    macros: "{% macro m() %}{{ here() }}{% endmacro %}",
  });
  const template = compileTemplate({ path: "a.sql", text: "{{ m() }}\n {{ here(m()) }}" });
  assert.equal(template.render(scope), "macros.sql:1:19\n a.sql:2:5");
});

Deno.test("a database error passes through templates unchanged", () => {
  const query = defineFunction("query", [], () => {
    throw new SluiceError("Database", "refused");
  });
  const macros = "{% macro m() %}{{ query() }}{% endmacro %}";
  const report = reportFrom(() => render("{{ m() }}", { macros, values: { query } }));
  assert.deepEqual(report, { kind: "Database", message: "refused" });
});
