import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

const MACROS = `
{% macro width() %}1{% endmacro %}
{% macro apply(it) %}{{ it() }}{% endmacro %}
{% macro passes_on() %}{{ apply(test.width) }}{% endmacro %}
{% macro deep() %}{{ var('depth') }}{% endmacro %}`;

const MODELS = {
  passes: "{{ apply(width) }}",
  passes_in_macro: "{{ passes_on() }}",
  passes_in_hook: `{{ config(post_hook="select {{ apply(width) }}") }}1`,
  shadows: "{% set width = 3 %}{{ width }}",
  reads: "{{ var('depth') }}",
  reads_late: "{% if execute %}{{ deep() }}{% endif %}",
  reads_through_var: "{{ var('doubled') }}",
  reads_computed: "{{ var('de' ~ 'pth') }}",
  reads_other: "{{ var('height') }} -- var('depth')",
  reads_new: "{{ var('added', 0) }}",
  tested: "1",
};

function projectFile(depth: number): string {
  return `name: test\nprofile: test
vars: { depth: ${depth}, height: 1, doubled: "{{ var('depth') * 2 }}", kit: { depth: 9 } }`;
}

Deno.test("state selectors follow macros as values, and vars wherever they are read", async () => {
  await using project = await testProject({
    ...Object.fromEntries(
      Object.entries(MODELS).map(([name, code]) => [`models/${name}.sql`, `select ${code}`]),
    ),
    "dbt_project.yml": projectFile(1),
    "macros/all.sql": MACROS,
    "models/tests.yml": `models: [{ name: tested, columns: [{ name: n, data_tests: [
      { accepted_values: { name: argued, arguments: { values: ["var('depth')"] } } }] }] }]`,
    "dbt_packages/kit/dbt_project.yml": "name: kit",
    "dbt_packages/kit/models/own_scope.sql": "select {{ var('depth') }}",
  });
  async function selected(selector: string, more = ""): Promise<string> {
    const { result, output } = await project.run(
      `ls --state state -s state:${selector} --output name --indirect-selection empty ${more}`,
    );
    assert.ok(Array.isArray(result), output);
    return result.toSorted().join(" ");
  }
  await project.run("parse --target-path state");
  assert.equal(await selected("modified.vars", "--vars 'DBT_ENV_SECRET_X: y'"), "");
  assert.equal(await selected("modified.vars", "--vars 'added: 1'"), "reads_computed reads_new");

  project.write("dbt_project.yml", projectFile(2));
  project.write("macros/all.sql", MACROS.replace("%}1{%", "%}2{%"));
  assert.equal(await selected("modified"), "passes passes_in_hook passes_in_macro");
  const readers = "reads reads_computed reads_late";
  assert.equal(await selected("modified.vars"), `argued ${readers} reads_through_var`);

  const manifest = JSON.parse(project.read("state/manifest.json"));
  manifest.metadata.env = {};
  project.write("state/manifest.json", JSON.stringify(manifest));
  assert.equal(
    await selected("modified.vars"),
    `argued own_scope ${readers} reads_other reads_through_var`,
  );
});
