import assert from "node:assert/strict";
import { compileTemplate, stateOf } from "../../lib/jinja/mod.ts";
import { defineFunction } from "../../lib/python/mod.ts";
import { render, reportFrom, type ScopeOptions, scopeWith } from "./scopes.ts";

function assertRefused(text: string, limit: string, options?: ScopeOptions): void {
  const { hint, place } = reportFrom(() => render(text, options));
  assert.match(hint ?? "", new RegExp(`--limit-of ${limit}=`), text.slice(0, 60));
  assert.ok(place?.line);
}

const NESTINGS: ((depth: number) => string)[] = [
  (depth) => `${"{% if 1 %}".repeat(depth)}1${"{% endif %}".repeat(depth)}`,
  (depth) => `${"{% for a in [1] %}".repeat(depth)}1${"{% endfor %}".repeat(depth)}`,
  (depth) => `{{ ${"(".repeat(depth)}1${")".repeat(depth)} }}`,
  (depth) => `{{ ${"+".repeat(depth)}1 }}`,
  (depth) => `{{ 1${" * 1".repeat(depth)} }}`,
  (depth) => `{{ 1${" and 1".repeat(depth)} }}`,
  (depth) => `{{ 1${" if 1".repeat(depth)} }}`,
  (depth) => `{{ 1${" | abs".repeat(depth)} }}`,
  (depth) => `{{ '1'${"[0]".repeat(depth)} }}`,
  (depth) => `{% set ${"(".repeat(depth)}a${")".repeat(depth)} = 1 %}{{ a }}`,
  (depth) => `{% macro m(a: ${"List[".repeat(depth)}int${"]".repeat(depth)}) %}{% endmacro %}1`,
];

Deno.test("nesting works up to its limit and is refused beyond it", () => {
  for (const nest of NESTINGS) {
    assert.equal(render(nest(190)), "1");
    assertRefused(nest(20_000), "template_nesting");
    assertRefused(nest(20), "template_nesting", { limits: { template_nesting: 10 } });
  }
});

Deno.test("a template that is long but flat is not nested", () => {
  const branches = Array.from({ length: 3000 }, (_, n) => `{% elif n == ${n} %}${n}`).join("");
  assert.equal(render(`{% if 0 %}${branches}{% endif %}`, { values: { n: 2999 } }), "2999");
  assert.equal(render(`{{ ''${" ~ 1".repeat(5000)} }}`).length, 5000);
  assert.equal(render(`{{ [${"'a'.upper(), ".repeat(5000)}] | length }}`), "5000");
  assert.equal(render(`{% filter upper${" | lower".repeat(100)} %}A{% endfilter %}`), "a");
});

Deno.test("recursion works up to its limit and is refused beyond it", () => {
  const macros = "{% macro down(n) %}{{ down(n - 1) if n > 1 else 'end' }}{% endmacro %}";
  assert.equal(render("{{ down(250) }}", { macros }), "end");
  assertRefused("{{ down(251) }}", "macro_recursion", { macros });
  assertRefused("{{ down(6) }}", "macro_recursion", { macros, limits: { macro_recursion: 5 } });
  assertRefused("{% for a in [1] recursive %}{{ loop([1]) }}{% endfor %}", "macro_recursion");
});

Deno.test("a limit raised beyond what the stack holds still ends in a located error", () => {
  const limits = { macro_recursion: Infinity, template_nesting: Infinity };
  const macros = "{% macro m() %}{{ m() }}{% endmacro %}";
  for (const text of ["{{ m() }}", NESTINGS[2](50_000), NESTINGS[4](50_000)]) {
    const { message, place } = reportFrom(() => render(text, { macros, limits }));
    assert.match(message, /nests too deeply/);
    assert.ok(place?.line);
  }
});

Deno.test("a scope can be used again after a refusal", () => {
  const macros = "{% macro m(n) %}{{ m(n - 1) if n }}{% endmacro %}";
  const scope = scopeWith({ macros, limits: { macro_recursion: 3 } });
  const run = (text: string) => compileTemplate({ path: "a.sql", text }).render(scope);
  reportFrom(() => run("{{ m(9) }}"));
  assert.equal(run("{{ m(2) }}ok"), "ok");
});

Deno.test("a range or a loop that is too long is refused", () => {
  assert.equal(
    render("{{ range(200000) | length }}", { limits: { range_size: 200_000 } }),
    "200000",
  );
  assertRefused("{{ range(10 ** 12) }}", "range_size");
  const growing = "{% set a = [1] %}{% for b in a %}{% do a.append(b) %}{% endfor %}";
  assertRefused(growing, "range_size", { limits: { range_size: 10 } });
});

Deno.test("output that is too large is refused, however it is built", () => {
  const doubling = (start: string, step: string) =>
    `{% set n = namespace(a=${start}) %}{% for i in range(99) %}{% set n.a = ${step} %}{% endfor %}`;
  const texts = [
    "{% for a in range(2000) %}x{% endfor %}",
    "{% set s %}{% for a in range(2000) %}x{% endfor %}{% endset %}",
    "{{ 'x' * 600 }}{{ 'x' * 600 }}",
    "{% do 2000 * [1] %}",
    doubling("'x'", "n.a ~ n.a"),
    doubling("[1]", "n.a + n.a"),
  ];
  for (const text of texts) assertRefused(text, "output_size", { limits: { output_size: 1000 } });
});

Deno.test("a render that takes too long is stopped, in loops and in calls", () => {
  const limits = { render_seconds: 0.02 };
  const macros = "{% macro m(n) %}{{ m(n - 1) ~ m(n - 1) if n }}{% endmacro %}";
  const loops = "{% for a in range(99999) %}{% for b in range(99999) %}{% endfor %}{% endfor %}";
  assertRefused(loops, "render_seconds", { limits });
  assertRefused("{{ m(99) }}", "render_seconds", { limits, macros });
});

Deno.test("time spent waiting does not count as rendering", () => {
  let now = 0;
  const hour = () => {
    now += 3_600_000;
    return null;
  };
  const scope = scopeWith({
    values: {
      work: defineFunction("work", [], hour),
      query: defineFunction("query", [], () => stateOf(scope).excludeTime(hour)),
    },
  });
  const run = (name: string) => {
    const text = `{% do ${name}() %}{% for a in range(500) %}{% endfor %}done`;
    return compileTemplate({ path: "a.sql", text }).render(scope);
  };
  const realClock = performance.now;
  performance.now = () => now;
  try {
    assert.equal(run("query"), "done");
    assert.match(reportFrom(() => run("work")).message, /more than 300 seconds/);
  } finally {
    performance.now = realClock;
  }
});

Deno.test("runaway templates are refused within a small heap", async () => {
  const script = `
    import { render, reportFrom } from ${JSON.stringify(import.meta.resolve("./scopes.ts"))};
    const texts = [
      "{% for a in range(99999) %}{% for b in range(99999) %}12345678{% endfor %}{% endfor %}",
      "{% set a = [1] %}{% for b in a %}{% do a.append(b) %}{% endfor %}",
      "{{ 'x' * 10 ** 12 }}",
    ];
    for (const text of texts) console.log(reportFrom(() => render(text)).message);`;
  const config = new URL("../../deno.json", import.meta.url);
  const { stdout, success } = await new Deno.Command(Deno.execPath(), {
    args: ["eval", "--no-check", "--v8-flags=--max-old-space-size=320", script],
    cwd: new URL(".", config),
  }).output();
  assert.ok(success);
  assert.equal(new TextDecoder().decode(stdout).match(/more than/g)?.length, 3);
});
