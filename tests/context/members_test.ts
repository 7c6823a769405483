import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

/** Compiles each template as an analysis, and compares it with the text beside it. */
async function assertRenders(pairs, files = {}, options = {}) {
  const analyses = pairs.map(([template], at) => [`analyses/a${at}.sql`, template]);
  await using project = await testProject({ ...files, ...Object.fromEntries(analyses) }, options);
  const { success, output, results } = await project.run("compile");
  assert.ok(success, output);
  pairs.forEach(([template, text], at) =>
    assert.equal(results[`a${at}`].compiled_code, text, template)
  );
}

const whenRun = (template) => `{% if execute %}${template}{% endif %}`;

Deno.test("config gives back what was set, and None for a known key that was not", () =>
  assertRenders([
    ["{{ config(x=1.0) }}{{ config.get('x') }} {{ config.require('x') }}", "1.0 1.0"],
    ["{{ config.get('unique_key', 'd') }} {{ config.get('other', 'd') }}", "None d"],
    ["{{ config(meta={'m': 2}) }}{{ config.meta_get('m') }} {{ config.get('tags') }}", "2 []"],
    ["{{ config({'pre_hook': 'x'}) }}{{ pre_hooks }}", "[{'sql': 'x', 'transaction': True}]"],
  ]));

Deno.test("model leaves out what is None, while graph keeps it", () =>
  assertRenders([
    [
      "{{ model.name }} {{ 'group' in model }} {{ model.config.alias is defined }}",
      "a0 False False",
    ],
    [whenRun("{{ graph.nodes['model.test.m'].group }}"), "None"],
    [whenRun("{{ graph.nodes['model.test.m'] | select('lt', 'a') | list }}"), "[]"],
  ], { "models/m.sql": "select 1" }));

Deno.test("a statement's result has its response, its table and its rows", () =>
  assertRenders(
    [
      [
        whenRun(`{% call statement('s', fetch_result=true) %}select 1 as a, 1.50 as b{% endcall -%}
        {% set r = load_result('s') %}{{ r.data }} {{ r.response }} {{ r.table.column_names }}`),
        "[(1, Decimal('1.50'))] SELECT 1 ('a', 'b')",
      ],
      ["{{ load_result('never') }}", "None"],
    ],
    {},
    { adapter: "postgres" },
  ));

Deno.test("context, builtins and packages can be searched by name", () =>
  assertRenders([
    ["{{ context['one']() }} {{ context.get('two') }} {{ 'one' in context }}", "1 None True"],
    [
      "{{ 'ref' in builtins }} {{ 'one' in builtins }} {{ test.keys() | list }}",
      "True False ['one']",
    ],
    ["{{ render('{{ one() }}') }} {{ try_or_compiler_error('no', one) }}", "1 1"],
  ], { "macros/one.sql": "{% macro one() %}1{% endmacro %}" }));

Deno.test("templates see the invocation, and custom variables without their prefix", () =>
  assertRenders(
    [
      [
        "{{ flags.WHICH }} {{ flags.EMPTY }} {{ invocation_args_dict.which }}",
        "compile False compile",
      ],
      [
        "{{ dbt_metadata_envs }} {{ env_var('COLOUR') }} {{ env_var('NO', 'd') }}",
        "{'job': '7'} red d",
      ],
      ["{{ project_name }} {{ target.name }} {{ schema }}", "test dev analytics"],
    ],
    {},
    { env: { DBT_ENV_CUSTOM_ENV_job: "7", COLOUR: "red" } },
  ));

const MISTAKES = {
  "{{ ref() }}": /ref\(\) cannot take 0 arguments/,
  "{{ source('a') }}": /source\('source', 'table'\)/,
  "{{ ref(1) }}": /must be a string/,
  "{{ config('a', b=1) }}": /keyword arguments or one dict/,
  "{{ config.require('x') }}": /"x" is required/,
  "{{ var('nope') }}": /Required var "nope"/,
  "{{ env_var('DBT_ENV_SECRET_X') }}": /DBT_ENV_SECRET/,
  "{{ config.get('x', 'c', validator=validation.any['a', 'b']) }}": /"c" is not one of a, b/,
  "{% if execute %}{{ ref('m') }}{% endif %}": /-- depends_on: \{\{ ref\('m'\) \}\}/,
  "{% do store_result('x', 'ok') %}{% do load_result('x') %}{% do load_result('x') %}": /already/,
};

Deno.test("a misuse of the context is refused with its line", async () => {
  await using project = await testProject({ "models/m.sql": "select 1" });
  for (const [template, message] of Object.entries(MISTAKES)) {
    project.write("models/bad.sql", `select\n${template}`);
    const { exitCode, output } = await project.run("compile -s bad");
    assert.equal(exitCode, 2, template);
    assert.match(output, /in model bad \(models\/bad\.sql:2:\d+\)/, template);
    assert.match(output, message);
  }
});

Deno.test("exceptions.warn stops a run only under --warn-error", async () => {
  await using project = await testProject({
    "models/a.sql": `${whenRun("{{ exceptions.warn('careful') }}")}select 1 as id`,
  });
  const plain = await project.run("run");
  assert.ok(plain.success && plain.output.includes("careful"));
  assert.equal((await project.run("run --warn-error")).statuses.a, "error");
});

Deno.test("packages reach the project's settings through ref, and a macro's name through the macro", () =>
  assertRenders([
    [
      "{{ builtins.ref.config.project_name }} {{ source.config.args.which }} {{ ref.model.name }}",
      "test compile a0",
    ],
    ["{{ ref.config.vars.to_dict() }} {{ adapter.config.models }}", "{'v': 1} {'+tags': ['t']}"],
    ["{{ ref.config.dependencies['kit'].version }}", "1.2.3"],
    ["{{ ref.config.to_project_config()['model-paths'] }}", "['models']"],
    [
      "{{ adapter.dispatch('m', 'kit').get_name() }} {{ kit.default__m.macro.package_name }}",
      "default__m kit",
    ],
  ], {
    "dbt_packages/kit/dbt_project.yml": "name: kit\nversion: 1.2.3",
    "dbt_packages/kit/macros/m.sql": "{% macro default__m() %}{% endmacro %}",
  }, { project: "vars: { v: 1 }\nmodels: { +tags: [t] }" }));

Deno.test("objects convert themselves as dbt's do", () =>
  assertRenders(
    [
      ["{{ render(none) }} {{ render(1) }}", "None 1"],
      [
        "{{ api.Relation.from_dict(this.quote(schema=false).to_dict()).include(database=false) }}",
        'analytics."a1"',
      ],
      [
        whenRun(`{% set t = run_query("select 1, 1.50, date '2020-01-02', null") %}
      {%- for c in t.columns %}{{ [c.data_type.jsonify(c[0]), c.data_type.csvify(c[0])] }}{% endfor %}`),
        "[1, '1'][1.5, '1.50']['2020-01-02', '2020-01-02'][None, None]",
      ],
      [
        "{{ context.setdefault('k', 1) }}{{ context.setdefault('k', 2) }}{{ 'k' in context.keys() }}",
        "11True",
      ],
    ],
    {},
    { adapter: "postgres" },
  ));

Deno.test("templates see a node's config() calls, which manifest.json leaves out", async () => {
  await using project = await testProject({
    "models/a.sql": "{{ config(zone='z') }}{{ config(n=none) }}{{ model.config_call_dict }}",
    "macros/m.sql":
      `{% macro generate_schema_name(custom, node) %}{{ node.config_call_dict.zone }}{% endmacro %}`,
  });
  assert.equal((await project.run("compile")).results.a.compiled_code, "{'zone': 'z', 'n': None}");
  const node = project.manifest().nodes["model.test.a"];
  assert.deepEqual([node.schema, "config_call_dict" in node], ["z", false]);
});
