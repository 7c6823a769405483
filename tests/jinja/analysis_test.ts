import assert from "node:assert/strict";
import {
  type Ast,
  findCalls,
  findDocs,
  freeNames,
  literalValue,
  parseTemplate,
  splitMacros,
  textOf,
} from "../../lib/jinja/mod.ts";
import { toRepr } from "../../lib/python/mod.ts";
import { render, reportFrom } from "./scopes.ts";

function parse(text: string): Ast {
  return parseTemplate({ path: "a.sql", text });
}

Deno.test("calls are listed in order, also in arguments and in branches that never run", () => {
  const ast = parse(`{% if false %}{{ a(b(), k=pkg.c()) | f(d()) }}{% endif %}{{ x.y.z() }}
    {% macro m(p=e()) %}{% call g() %}{% endcall %}{% endmacro %}`);
  const names = findCalls(ast).map((call) => [call.package, call.name].filter(Boolean).join("."));
  assert.deepEqual(names, ["a", "b", "pkg.c", "d", "e", "g"]);
});

Deno.test("a dispatch names its macro and namespace where they are literals", () => {
  const ast = parse(`{{ adapter.dispatch('a')() }}{{ adapter.dispatch('b', 'pkg')() }}
    {{ adapter.dispatch(macro_namespace='pkg', macro_name='c') }}{{ adapter.dispatch(name) }}`);
  assert.deepEqual(findCalls(ast).map(({ dispatch }) => dispatch), [
    { macro: "a", namespace: undefined },
    { macro: "b", namespace: "pkg" },
    { macro: "c", namespace: "pkg" },
    undefined,
  ]);
});

Deno.test("free names are those that the scope may be asked for", () => {
  const ast = parse(`{% set a = b %}{{ a }}{% if c %}{% set d = 1 %}{% endif %}{{ d }}
    {% for e in f if e > g %}{{ loop.index }}{{ a }}{% set h = 1 %}{% endfor %}{{ h }}
    {% macro m(p, q=i) %}{{ p }}{{ kwargs }}{% set j.x = 1 %}{% endmacro %}`);
  assert.deepEqual([...freeNames(ast)].sort(), ["b", "c", "d", "f", "g", "h", "i", "j"]);
});

Deno.test("an argument has its literal value, if any, and its text as written", () => {
  const ast = parse("{{ f([1, -2.0, (none,)],  {'a':  true}, ( 1+1 ), [x], {[]: 1}) }}");
  const described = findCalls(ast)[0].node.args.map((argument) => {
    const value = literalValue(argument);
    return [textOf(ast.source, argument), value === undefined ? value : toRepr(value)];
  });
  assert.deepEqual(described, [
    ["[1, -2.0, (none,)]", "[1, -2.0, (None,)]"],
    ["{'a':  true}", "{'a': True}"],
    ["( 1+1 )", undefined],
    ["[x]", undefined],
    ["{[]: 1}", undefined],
  ]);
});

const DOCUMENTED = `/* {% docs %}All {{ orders, it's {% if{% enddocs %} */
select {% if true %}{% docs .id tests=['unique'] data_type='int' %}Key{% enddocs %}{% endif %}1
{%- docs orders.amount %}{% raw %}{% enddocs %}{% endraw %}{% enddocs -%}
{% docs ."order id" %}{% enddocs %}{% docs tests=[] %}{% enddocs %}
{# {% docs hidden %}{% enddocs %} #}`;

Deno.test("docs blocks render to nothing, and their Markdown is not run", () => {
  assert.equal(render(DOCUMENTED), "/*  */\nselect 1\n");
});

Deno.test("docs blocks are listed with their names, options, text and lines", () => {
  const blocks = findDocs({ path: "a.sql", text: DOCUMENTED })
    .map(({ name, options, text, place }) => [name, Object.fromEntries(options), text, place.line]);
  assert.deepEqual(blocks, [
    ["", {}, "All {{ orders, it's {% if", 1],
    [".id", { tests: ["unique"], data_type: "int" }, "Key", 2],
    ["orders.amount", {}, "{% raw %}{% enddocs %}{% endraw %}", 3],
    [".order id", {}, "", 4],
    ["", { tests: [] }, "", 4],
  ]);
});

Deno.test("a docs option that is not a literal is an error", () => {
  const text = "{% docs .id tests=var('t') %}{% enddocs %}";
  const { message, place } = reportFrom(() => findDocs({ path: "a.sql", text }));
  assert.deepEqual([message, place?.column], ['The docs option "tests" must be a literal', 19]);
});

function runAdHoc(text: string): { names: string[]; output: string } {
  const { macros, rest } = splitMacros({ path: "inline", text });
  const file = macros.map((macro) => macro.text).join("");
  const output = render(rest.text, { macros: file, localMacros: true });
  return { names: macros.map(({ name }) => name), output };
}

Deno.test("macros are split from ad-hoc SQL, which keeps its white space control", () => {
  const text = `select {{ a() }} \n{%- macro a() %}{{ b() }}!{% endmacro -%}\n
{% macro b() %}x{% endmacro %} {% for i in [1, 2] %}{{ i }}{% endfor %}`;
  assert.deepEqual(runAdHoc(text), { names: ["a", "b"], output: "select x! 12" });
});

Deno.test("a macro tag in a string, comment or raw block of ad-hoc SQL is not a macro", () => {
  const tag = "{% macro m() %}{% endmacro %}";
  const text = `{{ '${tag}' }}{# ${tag} #}{% raw %}${tag}{% endraw %}`;
  assert.deepEqual(runAdHoc(text), { names: [], output: tag + tag });
});

Deno.test("ad-hoc macros can be conditional or nested, and can read the query's variables", () => {
  const text = "{% set n = 2 %}{% macro a() %}{{ return(n) }}{% endmacro %}" +
    "{% macro b() %}{{ a() + 1 }}{% endmacro %}" +
    "{% if n %}{% macro c() %}c{% endmacro %}{% else %}{% macro c() %}-{% endmacro %}{% endif %}" +
    "{{ b() }}{{ c() }}";
  assert.deepEqual(runAdHoc(text), { names: [], output: "3c" });
  const nested = "{% macro a(x) %}{% macro b() %}{{ x }}{% endmacro %}{{ b() }}{% endmacro %}";
  assert.equal(render(`${nested}{{ a(1) }}`, { localMacros: true }), "1");
});

Deno.test("splitting ad-hoc SQL moves no line or column", () => {
  const text = "\n {% macro a() %}\n{% endmacro %} {{ 1 / 0 }}";
  const { macros: [macro], rest } = splitMacros({ path: "inline", text });
  const { place } = reportFrom(() => render(rest.text));
  assert.deepEqual([macro.line, macro.column, place?.line, place?.column], [2, 2, 3, 19]);
});
