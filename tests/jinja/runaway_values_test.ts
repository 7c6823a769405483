import assert from "node:assert/strict";
import { createModules, defineFunction, toData, type Value } from "../../lib/python/mod.ts";
import { testProject } from "../support/mod.ts";
import { render, reportFrom } from "./scopes.ts";

const LIST = "[n.X, n.X]";
const TUPLE = "(n.X, n.X)";
const DICT = "{'a': n.X, 'b': n.X}";

/** Builds `n.a` and `n.b`: equal values of 2^depth items that share no part with each other. */
function doubled(step: string, depth: number): string {
  const set = (name: string) => `{% set n.${name} = ${step.replaceAll("X", name)} %}`;
  return `{% set n = namespace(a=1, b=1) %}{% for i in range(${depth}) %}` +
    `${set("a")}${set("b")}{% endfor %}`;
}

const store = defineFunction("store", ["value"], (value: Value) => toData(value) !== null);

Deno.test("a value that doubles 60 times cannot be printed, stored, compared or hashed", () => {
  const uses = [
    [LIST, "n.a"],
    [LIST, "n.a | tojson"],
    [LIST, "n.a | pprint"],
    [LIST, "n.a < n.b"],
    [DICT, "store(n.a)"],
    [DICT, "n.a == n.b"],
    [TUPLE, "{n.a: 1} | length"],
  ];
  for (const [step, use] of uses) {
    const text = `${doubled(step, 60)}{{ ${use} }}`;
    const { message, place } = reportFrom(() => render(text, { values: { store } }));
    assert.match(message, /repeats more than 2,000,000 items/, use);
    assert.ok(place?.line, use);
  }
});

Deno.test("values that share their parts, within reason, are printed and compared", () => {
  assert.equal(render(`${doubled(LIST, 2)}{{ n.a }}`), "[[1, 1], [1, 1]]");
  assert.equal(render(`${doubled(DICT, 15)}{{ n.a == n.b }}`), "True");
  assert.equal(render("{{ ([[1, 2]] * 50000) | string | length }}"), "400000");
});

Deno.test("a long text that a list holds many times is not printed", () => {
  const { message } = reportFrom(() => render("{{ (['x' * 10 ** 7] * 10 ** 5) | tojson }}"));
  assert.match(message, /more than 100,000,000 items or characters/);
});

const ENDLESS = "'(a+)+$', 'a' * 80 ~ 'b'";

Deno.test("a regular expression that never ends is stopped, however it is called", () => {
  const values = { modules: createModules(0.05) };
  const calls = [
    `search(${ENDLESS})`,
    `findall(${ENDLESS})`,
    `finditer(${ENDLESS}) | list`,
    "compile('(a|a)*c').sub('', 'a' * 80)",
    "match('a*' * 30 ~ 'b', 'a' * 200)",
    "match('[ab]?' * 40 ~ 'a' * 40 ~ 'b', 'a' * 60)",
  ];
  for (const call of calls) {
    const { message, hint } = reportFrom(() => render(`{{ modules.re.${call} }}`, { values }));
    assert.match(message, /took more than 0.05 seconds/, call);
    assert.match(hint ?? "", /--limit-of render_seconds=/);
  }
});

Deno.test("a regular expression that never ends is stopped while the project is parsed", async () => {
  await using project = await testProject({
    "models/slow.sql": `select\n{{ modules.re.search(${ENDLESS}) }}`,
  });
  const { exitCode, output } = await project.run("parse --limit-of render_seconds=1");
  assert.equal(exitCode, 2);
  assert.match(output, /models\/slow.sql:2:.*\n.*regular expression "\(a\+\)\+\$" took more than/);
});
