import assert from "node:assert/strict";
import { formatError, reportOf } from "../../lib/errors/mod.ts";
import { inputsOf, newParser, parse, treeOf } from "../parser/parsed_project.ts";

const SNAPSHOT = "{% snapshot a %}{{ config(strategy='check', check_cols='all', " +
  "unique_key='id', alias='history') }}{% endsnapshot %}";

Deno.test("a ref finds the seed or snapshot that shares a model's name", async () => {
  const models = { "models/a.sql": "{{ config(alias='m') }}", "models/b.sql": "{{ ref('a') }}" };
  const rivals = { seed: { "seeds/a.csv": "n\n1" }, snapshot: { "snapshots/a.sql": SNAPSHOT } };
  for (const [type, rival] of Object.entries(rivals)) {
    const { model } = await parse({ ...models, ...rival });
    assert.deepEqual(model("b").depends_on.nodes, [`${type}.shop.a`]);
  }
});

Deno.test("a docs block without a usable name is left out with a warning", async () => {
  const { manifest, warnings } = await parse({
    "models/d.md": "{% docs 2024_sales %}x{% enddocs %}{% docs sales %}y{% enddocs %}",
  });
  assert.equal(manifest.docs["doc.shop.sales"].block_contents, "y");
  assert.match(warnings.join(), /models\/d\.md:1:1.*needs a name/);
});

Deno.test("data_tests in a property file is read up to its first mistake", async () => {
  const { manifest, warnings } = await parse({
    "tests/one.sql": "select 1",
    "tests/two.sql": "select 2",
    "tests/p.yml": "data_tests: [{name: one, description: A}, {}, {name: two, description: B}]",
  });
  assert.deepEqual(Object.values(manifest.nodes).map((node) => node.description), ["A", ""]);
  assert.match(warnings.join(), /"name" is missing from data_tests\[1\]/);
});

Deno.test("a node's colour is a CSS name or a hex code, in either case", async () => {
  for (const color of ["Teal", "#0AF", "#00aaff"]) {
    const { model } = await parse({
      "models/a.sql": `{{ config(docs={'node_color': '${color}'}) }}`,
    });
    assert.equal(model("a").docs.node_color, color);
  }
});

Deno.test("of the mappings without a plus, only a seed's column_types is config", async () => {
  const { manifest, model, warnings } = await parse({
    "models/a.sql": "",
    "seeds/s.csv": "zip\n00420",
    "seeds/column_types/t.csv": "n\n1",
  }, {
    project: `models: { shop: { a: { column_types: { zip: text } } } }
seeds: { shop: { column_types: { +tags: inner }, s: { column_types: { zip: text } } } }`,
  });
  assert.deepEqual(manifest.nodes["seed.shop.s"].config.column_types, { zip: "text" });
  assert.deepEqual(manifest.nodes["seed.shop.t"].tags, ["inner"]);
  assert.deepEqual(model("a").config.column_types, {});
  assert.doesNotMatch(warnings.join(), /- seeds/);
});

Deno.test("a wrong value under config is reported once, at its key", async () => {
  const inputs = await inputsOf(treeOf({
    "models/a.sql": "",
    "models/p.yml": "models:\n  - name: a\n    config:\n      enabled: 'no'",
  }));
  const error = await newParser().parse(inputs).catch((thrown) => formatError(reportOf(thrown)));
  assert.match(`${error}`, /models\/p\.yml:4:7.*enabled must be true or false/s);
  assert.deepEqual(inputs.warnings, []);
});

Deno.test("a freshness with nothing to measure it by is a notice, even under --warn-error", async () => {
  const { warnings } = await parse({
    "models/p.yml": `sources:
  - name: s
    config: { freshness: { warn_after: { count: 1, period: day } } }
    tables: [{ name: blind }, { name: timed, config: { loaded_at_field: t } }]`,
  }, { flags: { warn_error: true } });
  assert.match(warnings.join(), /^FreshnessConfigProblem.*"s\.blind"/);
  assert.equal(warnings.length, 1);
});
