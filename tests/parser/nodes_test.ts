import assert from "node:assert/strict";
import type { FunctionNode, HookNode, SnapshotNode } from "../../lib/manifest/mod.ts";
import { toJson } from "../../lib/python/mod.ts";
import { errorOf, installed, parse } from "./parsed_project.ts";

const SOURCE = "sources: [{name: src, tables: [{name: t1}]}]";

Deno.test("a model has dbt's id, paths, fqn, relation and checksum", async () => {
  const { model } = await parse({
    "models/x/a.sql": "\n\n  select 1 as id\r\nfrom {{ source('src','t1') }}\r\n",
    "models/s.yml": SOURCE,
  });
  const { path, original_file_path, fqn, relation_name, checksum, depends_on } = model("a");
  assert.deepEqual({ path, original_file_path, fqn, relation_name }, {
    path: "x/a.sql",
    original_file_path: "models/x/a.sql",
    fqn: ["shop", "x", "a"],
    relation_name: '"db"."main"."a"',
  });
  assert.equal(
    checksum.checksum,
    "515238925ed10176e19b3d7c0a402fb6b4647dc2387b4a6b7a2e7f7e0469138d",
  );
  assert.deepEqual(depends_on.nodes, ["source.shop.src.t1"]);
});

Deno.test("a seed's checksum keeps its line ends, and a large seed is known by its path", async () => {
  const { manifest: { nodes } } = await parse({
    "seeds/small.csv": "id,zip\r\n1,00420\r\n",
    "seeds/large.csv": `id\n${"1\n".repeat(600_000)}`,
  });
  assert.equal(
    nodes["seed.shop.small"].checksum.checksum,
    "cbdc6110c769a4ee18d738a4ff6ca4853a234d185e11f9f6e32ce002f4318ded",
  );
  assert.deepEqual(nodes["seed.shop.large"].checksum, {
    name: "path",
    checksum: "seeds/large.csv",
  });
});

Deno.test("refs in loops, macros and hooks are dependencies, and those in comments are not", async () => {
  const { model } = await parse({
    "macros/m.sql": "{% macro third() %}{{ ref('c') }}{% endmacro %}",
    "models/a.sql": "",
    "models/b.sql": "",
    "models/c.sql": "",
    "models/d.sql": "",
    "models/all.sql": `{{ config(post_hook="{{ ref('d') }}") }} {# {{ ref('none') }} #}
      {% for name in ['a', 'b'] %}{{ ref(name) }}{% endfor %} {{ third() }}`,
  });
  assert.deepEqual(model("all").depends_on, {
    macros: ["macro.shop.third"],
    nodes: ["a", "b", "c", "d"].map((name) => `model.shop.${name}`),
  });
});

Deno.test("a project's own ref macro is run even where the call is plain", async () => {
  const { model } = await parse({
    "macros/ref.sql":
      "{% macro ref(name) %}{{ return(builtins.ref('new_' ~ name)) }}{% endmacro %}",
    "models/new_a.sql": "",
    "models/b.sql": "{{ ref('a') }}",
  });
  assert.deepEqual(model("b").depends_on.nodes, ["model.shop.new_a"]);
});

Deno.test("a name is looked for in the root project first, unless a flag says otherwise", async () => {
  const files = {
    "models/a.sql": "{{ config(alias='mine') }}",
    ...installed("kit", { "models/a.sql": "", "models/b.sql": "{{ ref('a') }}" }),
  };
  const usual = await parse(files);
  assert.deepEqual(usual.manifest.nodes["model.kit.b"].depends_on, {
    macros: [],
    nodes: ["model.shop.a"],
  });
  assert.match(usual.warnings.join(), /PackageNodeDependsOnRootProjectNode/);
  const own = await parse(files, {
    flags: { require_ref_searches_node_package_before_root: true },
  });
  assert.deepEqual(own.manifest.nodes["model.kit.b"].depends_on, {
    macros: [],
    nodes: ["model.kit.a"],
  });
});

Deno.test("snapshots come from blocks and from YAML", async () => {
  const { manifest: { nodes } } = await parse({
    "models/s.yml": SOURCE,
    "snapshots/two.sql": `{% snapshot one %}
      {{ config(strategy='check', check_cols='all', unique_key='id', target_schema='old') }}
      select 1{% endsnapshot %}`,
    "snapshots/s.yml": `snapshots:
      - name: two
        relation: source('src', 't1')
        config: {strategy: timestamp, updated_at: at, unique_key: id, schema: new}`,
  });
  const [one, two] = [nodes["snapshot.shop.one"], nodes["snapshot.shop.two"]] as SnapshotNode[];
  assert.deepEqual([one.fqn, one.schema], [["shop", "two", "one"], "old"]);
  assert.deepEqual([two.raw_code, two.schema], [
    "select * from {{ source('src', 't1') }}",
    "main_new",
  ]);
  assert.deepEqual(two.depends_on.nodes, ["source.shop.src.t1"]);
});

Deno.test("on-run hooks, analyses, singular tests and functions become nodes", async () => {
  const { manifest } = await parse({
    "models/a.sql": "{{ function('half') }}",
    "analyses/look.sql": "{{ ref('a') }}",
    "tests/check.sql": "{{ ref('a') }}",
    "tests/generic/g.sql": "{% test g(model) %}{% endtest %}",
    "functions/half.sql": "select x / 2",
    "functions/f.yml": "functions: [{name: half, returns: {data_type: int}}]",
  }, { project: `on-run-end: ["select 1", "{{ ref('a') }}"]` });
  assert.deepEqual(Object.keys(manifest.nodes).sort(), [
    "analysis.shop.look",
    "model.shop.a",
    "operation.shop.shop-on-run-end-0",
    "operation.shop.shop-on-run-end-1",
    "test.shop.check",
  ]);
  const { tags, index, depends_on } = manifest
    .nodes["operation.shop.shop-on-run-end-1"] as HookNode;
  assert.deepEqual([tags, index, depends_on.nodes], [["on-run-end"], 1, ["model.shop.a"]]);
  assert.equal((manifest.functions["function.shop.half"] as FunctionNode).returns.data_type, "int");
  assert.deepEqual(manifest.nodes["model.shop.a"].depends_on, {
    macros: [],
    nodes: ["function.shop.half"],
  });
  assert.ok(manifest.macros["macro.shop.test_g"]);
});

Deno.test("a macro depends on what it calls and dispatches to", async () => {
  const { manifest: { macros } } = await parse({
    "macros/m.sql":
      `{% macro a() %}{{ kit.b() }}{{ adapter.dispatch('a')() }}{{ a() }}{% endmacro %}
      {% macro default__a() %}{% endmacro %}{% macro postgres__a() %}{% endmacro %}
      {% materialization mine, default, supported_languages=['sql', 'python'] %}{% endmaterialization %}`,
    ...installed("kit", { "macros/b.sql": "{% macro b() %}{% endmacro %}" }),
  });
  assert.deepEqual(macros["macro.shop.a"].depends_on.macros, [
    "macro.kit.b",
    "macro.shop.postgres__a",
  ]);
  assert.deepEqual(macros["macro.shop.materialization_mine_default"].supported_languages, [
    "sql",
    "python",
  ]);
});

Deno.test("descriptions are rendered with docs blocks, except those of disabled nodes", async () => {
  const { model, manifest } = await parse({
    "models/d.md": "{% docs two %} {{ 1 + 1 }} {% enddocs %}",
    "models/a.sql": "",
    "models/off.sql": "{{ config(enabled=false) }} {{ ref('missing') }}",
    "models/s.yml": `models:
      - {name: a, description: "{{ doc('two') }} and {{ var('n') }}"}
      - {name: "off", description: "{{ doc('missing') }}"}`,
  }, { vars: { n: 3 } });
  assert.deepEqual([model("a").description, model("a").doc_blocks], ["2 and 3", ["doc.shop.two"]]);
  assert.equal(manifest.disabled["model.shop.off"][0].description, "{{ doc('missing') }}");
});

Deno.test("a property file can enable and disable a model, and its tests follow", async () => {
  const { manifest, test, warnings } = await parse({
    "models/a.sql": "",
    "models/b.sql": "",
    "models/s.yml": `models:
      - {name: a, config: {enabled: true}}
      - {name: b, columns: [{name: id, tests: [unique]}]}`,
  }, { project: "models: {+enabled: false}" });
  assert.ok(manifest.nodes["model.shop.a"]);
  assert.deepEqual(Object.keys(manifest.disabled), ["model.shop.b"]);
  assert.equal(test("unique_b_id").config.enabled, false);
  assert.deepEqual(warnings, []);
});

Deno.test("hidden files and those in .dbtignore are not read", async () => {
  const { manifest } = await parse({
    ".dbtignore": "models/old/\n",
    "models/a.sql": "",
    "models/.#a.sql": "{{",
    "models/old/b.sql": "{{",
  });
  assert.deepEqual(Object.keys(manifest.nodes), ["model.shop.a"]);
});

Deno.test("a Python model's refs, sources and config are read from its text", async () => {
  const { model } = await parse({
    "models/a.sql": "",
    "models/b.sql": "",
    "models/s.yml": SOURCE,
    "models/p.py": [
      "def model(dbt, session):",
      `    """Not dbt.ref('none')."""`,
      `    dbt.config(packages=["numpy"], meta={"n": -1, "t": (1, None)})  # dbt.ref("none")`,
      `    rows = dbt.ref("a").limit(dbt.config.get("n", 5))`,
      `    print(f"{dbt.ref('b')}", dbt.source('src', "t1"))`,
      "    return rows",
    ].join("\n"),
  });
  const { language, config, depends_on } = model("p");
  assert.deepEqual([language, config.materialized, config.packages], ["python", "table", [
    "numpy",
  ]]);
  assert.deepEqual([config.meta, config.config_keys_used], [{ n: -1, t: [1, null] }, ["n"]]);
  assert.deepEqual(depends_on.nodes, ["source.shop.src.t1", "model.shop.a", "model.shop.b"]);
});

Deno.test("a Python model's calls go through the project's own ref macro", async () => {
  const { model } = await parse({
    "models/a.sql": "select 1",
    "models/audit.sql": "select 1",
    "macros/ref.sql": `{% macro ref(name, audited=false) %}
      {% if audited %}{% do builtins.ref('audit') %}{% endif %}{{ return(builtins.ref(name)) }}
      {% endmacro %}`,
    "models/p.py": [
      "def model(dbt, session):",
      "    dbt.config(tags=['t'])",
      "    return dbt.ref('a', audited=True).limit(dbt.config.get('n', 5))",
    ].join("\n"),
  });
  const { config, depends_on } = model("p");
  assert.deepEqual(depends_on.nodes, ["model.shop.audit", "model.shop.a"]);
  assert.deepEqual(depends_on.macros, ["macro.shop.ref"]);
  assert.deepEqual([config.tags, config.config_keys_used], [["t"], ["n"]]);
});

for (
  const [code, expected] of Object.entries({
    "x = 1": /exactly one function "model"/,
    "def model(dbt):\n  return 1": /two parameters/,
    "def model(dbt, s):\n  return 1, 2": /p\.py:2:3.*returning one data frame/s,
    "def model(dbt, s):\n  return dbt.ref(name)": /p\.py:2:18.*must be literals/s,
    "def model(dbt, s):\n  return {{ x }}": /cannot hold Jinja/,
    "def model(dbt, s):\n  return f(1": /never closed/,
  })
) {
  Deno.test(`a Python model is refused: ${expected.source}`, async () => {
    assert.match(await errorOf({ "models/p.py": code }), expected);
  });
}

Deno.test("a microbatch model without a timed input is a notice, even under --warn-error", async () => {
  const { model, warnings } = await parse({
    "models/a.sql": `{{ config(materialized='incremental', incremental_strategy='microbatch',
      event_time='at', begin='2020-01-01', batch_size='day') }}`,
  }, { flags: { warn_error: true } });
  assert.equal(toJson(model("a").config.begin), '"2020-01-01T00:00:00"');
  assert.match(warnings.join(), /^MicrobatchModelNoEventTimeInputs/);
});
