import assert from "node:assert/strict";
import { SluiceError } from "../../lib/errors/mod.ts";
import { compileTemplate } from "../../lib/jinja/mod.ts";
import { Float, PyObject, type Value } from "../../lib/python/mod.ts";
import { render, scopeWith } from "./scopes.ts";

const MACROS = "{% macro m() %}{{ return(caller) }}{% endmacro %}";

/** One expression for each kind of value that the language itself can make. */
const VALUES = [
  ...["none", "true", "1", "2 ** 70", "1.5", "'a'", "[1]", "(1,)", "{'a': 1}", "{'a': 1}.items()"],
  ...["range", "range(2)", "'a'.upper", "[1] | select", "[{'a': 1}] | groupby('a') | first"],
  ...["namespace(a=1)", "cycler(1)", "joiner()", "m", "return", "loop", "loop.cycle"],
];

const READS = [
  "value.NAME",
  "value['NAME']",
  "value | attr('NAME')",
  "[value] | map(attribute='NAME') | first",
];

const JAVASCRIPT_NAMES = [
  ...Object.getOwnPropertyNames(Object.prototype),
  ...["prototype", "apply", "bind", "call", "push", "then", "typeName", "getAttr"],
  ...["body", "scope", "shape", "attributes", "options", "value", "recurse", "peek"],
];

Deno.test("no template reaches a JavaScript constructor or any other property", () => {
  const reads = JAVASCRIPT_NAMES.flatMap((name) => READS.map((read) => read.replace("NAME", name)));
  const probes = reads.map((read) => `{{ "${read}" if (${read}) is defined }}`).join("");
  const text = `{% for _ in [1] %}{% for value in [${VALUES}] %}${probes}{% endfor %}{% endfor %}`;
  assert.equal(render(text, { macros: MACROS }), "");
});

Deno.test("names of JavaScript's and of the generated code are ordinary undefined names", () => {
  const names = [
    ...JAVASCRIPT_NAMES,
    "globalThis",
    "Deno",
    "Function",
    "eval",
    "this",
    "arguments",
  ];
  for (const name of [...names, "ops", "constants", "sites", "state", "lenient", "at", "v0"]) {
    const text =
      `{{ ${name} is defined }}{{ '${name}' is filter }}{% set ${name} = 1 %}{{ ${name} }}`;
    assert.equal(render(text), "FalseFalse1");
  }
});

Deno.test("text that looks like JavaScript stays text", () => {
  const text = '`${1}`"); throw 1; /* \\u0041 */ </script> \u2028 \0 \ud800';
  assert.equal(render(text), text);
  const literal = `'${text.replaceAll("\\", "\\\\")}'`;
  assert.equal(render(`{{ ${literal} }}{{ {${literal}: 1} | first }}`), text + text);
});

function isValue(value: unknown): value is Value {
  if (Array.isArray(value)) return value.every(isValue);
  return value === null || Number.isSafeInteger(value) || value instanceof Float ||
    value instanceof PyObject || ["string", "boolean", "bigint"].includes(typeof value);
}

Deno.test("every filter gives a Python value or a clear error for every kind of input", () => {
  const filters = `abs attr batch capitalize center count default dictsort escape filesizeformat
    first float format groupby indent int items join last length list lower map max min pprint
    random reject rejectattr replace reverse round safe select selectattr slice sort string
    striptags sum title tojson trim truncate unique upper urlencode urlize wordcount wordwrap
    xmlattr`.split(/\s+/);
  const inputs = compileTemplate({
    path: "a.sql",
    text: `{{ [missing, -1, ${VALUES.slice(0, -2)}] }}`,
  })
    .renderNative(scopeWith({ macros: MACROS })) as Value[];
  for (const call of filters.flatMap((name) => [name, `${name}(b)`, `${name}(b, b)`])) {
    const template = compileTemplate({ path: "a.sql", text: `{{ a | ${call} }}` });
    for (const a of inputs) {
      for (const b of call.endsWith(")") ? inputs.slice(0, 9) : [null]) {
        try {
          const scope = { lookup: (name: string) => name === "a" ? a : b };
          assert.ok(isValue(template.renderNative(scope)), call);
        } catch (error) {
          if (!(error instanceof SluiceError)) throw error;
        }
      }
    }
  }
});
