import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

const FILES = {
  "models/numbers.sql": "select n::int as n from range(9) t(n)",
  "models/s.yml": "models: [{ name: numbers, columns: [{ name: n, data_tests: [unique] }] }]",
  "seeds/pets.csv": "name,legs\ncat,4\nhen,2\n",
  "macros/m.sql": `{% macro word() %}project{% endmacro %}
    {% macro shout() %}{{ word() | upper }}{% endmacro %}`,
};

async function shown(project, ...flags) {
  const { success, output } = await project.run(["show", "-q", "--output", "json", ...flags]);
  assert.ok(success, output);
  return JSON.parse(output).show;
}

Deno.test("show previews a model, a seed or ad-hoc SQL, and builds nothing", async () => {
  await using project = await testProject(FILES);
  assert.equal((await shown(project, "-s", "numbers")).length, 5);
  assert.equal((await shown(project, "-s", "numbers", "--limit", "-1")).length, 9);
  assert.deepEqual(await shown(project, "-s", "pets", "--limit", "1"), [{ name: "cat", legs: 4 }]);
  assert.deepEqual(await shown(project, "--inline", "select '{{ word() }}' as w"), [{
    w: "project",
  }]);
  assert.deepEqual(await shown(project, "--inline-direct", "select '{{' as w"), [{ w: "{{" }]);
  assert.deepEqual(await project.query("from information_schema.tables"), []);
  assert.match((await project.run("show -s pets")).output, /\| cat +\| +4 \|/);
  assert.match((await project.run("seed --show")).output, /analytics\.pets:\n[^]*\| hen +\| +2 \|/);
});

Deno.test("compile prints the node that was named, but not its tests", async () => {
  await using project = await testProject(FILES);
  assert.equal(
    (await project.run("compile -q -s numbers")).output,
    `${FILES["models/numbers.sql"]}\n`,
  );
  assert.equal((await project.run("compile -q")).output, "");
});

const INLINE = {
  "{% macro a() %}{{ b() }}!{% endmacro %}{% macro b() %}b{% endmacro %}{{ a() }}": "b!",
  "{% macro word() %}own{% endmacro %}{{ word() }} {{ shout() }}": "own OWN",
  "{{ word() }}": "project",
  "{% for n in [1, 2] %}{{ n }}{% endfor %}{# {% macro x() %} #} -- kept": "12 -- kept",
  "{% raw %}{% macro x() %}{% endraw %} {{ '{% macro y() %}' }}": "{% macro x() %} {% macro y() %}",
  "{% set n = 3 %}{% if n %}{% macro x() %}{{ n }}{% endmacro %}{% endif %}{{ x() }}": "3",
};

Deno.test("macros in ad-hoc SQL hold for that query alone", async () => {
  await using project = await testProject(FILES);
  for (const [sql, text] of Object.entries(INLINE)) {
    assert.equal((await project.run(["compile", "-q", "--inline", sql])).output, `${text}\n`, sql);
  }
  assert.ok(!JSON.stringify(project.manifest()).includes("inline_query"));
});

Deno.test("ad-hoc SQL can come from standard input", async () => {
  await using project = await testProject(FILES);
  const stdin = "{% macro two() %}2{% endmacro %}select {{ two() }} as n";
  const { stdout } = await project.exec("show -q --output json --inline -", { stdin });
  assert.deepEqual(JSON.parse(stdout).show, [{ n: 2 }]);
});

Deno.test("an error in ad-hoc SQL gives its line", async () => {
  await using project = await testProject(FILES);
  const sql = "{% macro a() %}\n{% endmacro %}\n{{ 1 // 0 if execute }}";
  const { exitCode, output } = await project.run(["compile", "--inline", sql]);
  assert.equal(exitCode, 2);
  assert.match(output, /<inline>:3:\d+/);
});

Deno.test("show gives the numbers of a column the same places, and rounds none", async () => {
  await using project = await testProject();
  const sql = `from (values (1234567, 9.50::decimal(6, 2), 2::double), (-1, 1200, 0.12345678))
    t(whole, price, share)`;
  assert.deepEqual((await project.run(["show", "-q", "--inline", sql])).output.split("\n"), [
    "|   whole |   price |      share |",
    "| ------- | ------- | ---------- |",
    "| 1234567 |    9.50 | 2.00000000 |",
    "|      -1 | 1200.00 | 0.12345678 |",
    "",
  ]);
});

Deno.test("show hides a secret that it has to cut", async () => {
  const env = { DBT_ENV_SECRET_KEY: "s3cret".repeat(20) };
  await using project = await testProject({}, { env });
  const { output } = await project.run(["show", "--inline", "select repeat('s3c' || 'ret', 20) k"]);
  assert.match(output, /\| \*+ \|/);
});

Deno.test("show --output csv prints one table, and nothing else", async () => {
  await using project = await testProject(FILES);
  const sql = `select 'a,"b"' as t, null as n, '=1' as f, -1.5 as d, 9007199254740993 as big`;
  const { stdout } = await project.exec(["show", "--output", "csv", "--inline", sql]);
  assert.equal(stdout, `t,n,f,d,big\n"a,""b""",,'=1,-1.5,9007199254740993\n`);
  const seed = await project.run("show -q --output csv -s pets");
  assert.equal(seed.output, FILES["seeds/pets.csv"]);
  assert.match((await project.run("show --output csv -s pets numbers")).output, /one table/);
});
