// Each case is the body of an analysis, with what dbt Core 1.11 compiles it to or that it fails.
import assert from "node:assert/strict";
import recorded from "../cases/templates.json" with { type: "json" };
import { testProject } from "../support/mod.ts";

const PROJECT = {
  "dbt_project.yml": "name: cases\nprofile: test",
  "macros/m.sql": recorded.macros,
};

Deno.test("templates compile to what dbt Core compiles them to", async () => {
  const cases = recorded.cases.filter(({ error }) => !error);
  const analyses = cases.map(({ template }, at) => [`analyses/case_${at}.sql`, template]);
  const files = { ...PROJECT, ...Object.fromEntries(analyses) };
  await using project = await testProject(files, { adapter: "postgres" });
  const { success, output, results } = await project.run("compile");
  assert.ok(success, output);
  for (const [at, { template, output }] of cases.entries()) {
    assert.equal(results[`case_${at}`].compiled_code, output, template);
  }
});

Deno.test("templates that dbt Core refuses are refused with their place", async () => {
  await using project = await testProject(PROJECT, { adapter: "postgres" });
  for (const { template } of recorded.cases.filter(({ error }) => error)) {
    project.write("analyses/case.sql", template);
    const { exitCode, output } = await project.run("compile");
    assert.equal(exitCode, 2, template);
    assert.match(output, /Compilation Error in .*analyses\/case\.sql:1:\d+/, template);
  }
});

Deno.test("what `safe` and `tojson` give is text to the context's functions", async () => {
  const uses = [
    "fromjson(t('[1]'))",
    "fromyaml(t('a: 1'))",
    "tojson({t('a'): [t('b')]})",
    "local_md5(t('a'))",
    "var(t('none'), t('a'))",
    "env_var(t('SLUICE_UNSET'), t('a'))",
    "render(t('a'))",
    "ref(t('m'))",
    "config(meta={'a': t('b')}, tags=t('c')) ~ config.get(t('meta'))",
    "api.Relation.create(schema=t('s'), identifier=t('I'), type=t('view')).incorporate(path={'schema': t('x')})",
    "api.Column.create(t('a'), t('text')).quoted",
    "adapter.quote(t('a')) ~ dbt.string_literal(t('a')) ~ adapter.dispatch(t('type_int'), t('dbt'))()",
    "execute and run_query(t('select 1 as ab')).select(t('ab')).rows[0][t('ab')]",
    "modules.re.sub(t('(?P<n>a)'), t('b'), t('ca')) ~ modules.re.match('(?P<n>a)', 'a').group(t('n'))",
    "modules.datetime.datetime.strptime(t('2024'), t('%Y')).astimezone(modules.pytz.timezone(t('UTC')))",
  ];
  const body = uses.map((use) => `{{ ${use} }}`).join("\n");
  await using project = await testProject({
    "macros/m.sql": `{% macro plain(x) %}{{ return(x) }}{% endmacro %}
      {% macro marked(x) %}{{ return(x | safe) }}{% endmacro %}`,
    "models/m.sql": "select 1",
    "analyses/plain.sql": `{% set t = plain %}${body}`,
    "analyses/marked.sql": `{% set t = marked %}${body}`,
  }, { adapter: "postgres" });
  const { success, output, results } = await project.run("compile");
  assert.ok(success, output);
  assert.equal(results.marked.compiled_code, results.plain.compiled_code);
});
