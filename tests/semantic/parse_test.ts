import assert from "node:assert/strict";
import { errorOf, parse } from "../parser/parsed_project.ts";
import { MISTAKES, MODELS, VALID } from "./mistakes.ts";

const project = (yaml: string, more = {}) => ({ ...MODELS, "models/layer.yml": yaml, ...more });

Deno.test("semantic resources take their place in the DAG", async () => {
  const { manifest, warnings } = await parse(project(VALID));
  const sales = manifest.semantic_models["semantic_model.shop.sales"];
  const { "metric.shop.doubled": doubled, "metric.shop.repeats": repeats } = manifest.metrics;
  assert.deepEqual(warnings, []);
  assert.deepEqual(sales.depends_on.nodes, ["model.shop.sales"]);
  assert.equal(
    sales.node_relation?.relation_name,
    manifest.nodes["model.shop.sales"].relation_name,
  );
  assert.deepEqual(repeats.depends_on.nodes, ["semantic_model.shop.sales"]);
  assert.deepEqual(repeats.type_params.input_measures.map(({ name }) => name), ["sale_rows"]);
  assert.deepEqual(doubled.depends_on.nodes, ["metric.shop.takings"]);
  assert.deepEqual(doubled.type_params.input_measures.map(({ name }) => name), ["amount"]);
  assert.deepEqual(manifest.saved_queries["saved_query.shop.by_shop"].depends_on.nodes, [
    "metric.shop.takings",
  ]);
});

Deno.test("each mistake in the semantic layer is reported with its file and line", async () => {
  const failures: string[] = [];
  for (const [before, after, line, message] of MISTAKES) {
    const error = await errorOf(project(VALID.replace(before, after)));
    const isPlaced = new RegExp(`models/layer\\.yml:${line}\\b`).test(error);
    if (!isPlaced || !message.test(error)) failures.push(`${after} at line ${line}:\n${error}`);
  }
  assert.equal(failures.join("\n\n"), "");
});

Deno.test("all the mistakes that validation finds are reported together", async () => {
  const error = await errorOf(project(VALID.replace(", expr: 1", "").replace("7 days", "7 moons")));
  assert.match(error, /count needs an expr[^]*"moons"/);
});

Deno.test("config comes from dbt_project.yml, and meta reaches elements and made metrics", async () => {
  const yaml = VALID
    .replace("agg: sum", "agg: SUM, create_metric: true, config: { meta: { unit: eur } }")
    .replace("    query_params:", "    tags: [b, a, c]\n    query_params:")
    .replace("config: { export_as: table }", "config: { alias: shop_totals }");
  const { manifest } = await parse(project(yaml), {
    project: `
semantic-models: { shop: { +meta: { owner: ann } } }
metrics: { shop: { running: { +enabled: false } } }
saved-queries: { +export_as: view, +schema: reports, +tags: c }`,
  });
  const [amount] = manifest.semantic_models["semantic_model.shop.sales"].measures;
  assert.deepEqual([amount.agg, amount.config.meta], ["sum", { owner: "ann", unit: "eur" }]);
  assert.deepEqual(manifest.metrics["metric.shop.amount"].meta, { owner: "ann" });
  assert.deepEqual(Object.keys(manifest.disabled), ["metric.shop.running"]);
  const { tags, exports: [{ config }] } = manifest.saved_queries["saved_query.shop.by_shop"];
  assert.deepEqual(tags, ["a", "b", "c"]);
  assert.deepEqual([config.export_as, config.schema_name, config.alias], [
    "view",
    "reports",
    "shop_totals",
  ]);
});

Deno.test("descriptions may use docs blocks, and filters stay unrendered", async () => {
  const yaml = VALID.replace("name: shop,", `name: shop, description: "{{ doc('shop') }}",`);
  const docs = { "models/docs.md": "{% docs shop %}Where it was sold{% enddocs %}" };
  const { manifest } = await parse(project(yaml, docs));
  const { dimensions } = manifest.semantic_models["semantic_model.shop.sales"];
  assert.equal(dimensions[1].description, "Where it was sold");
  assert.deepEqual(manifest.metrics["metric.shop.doubled"].filter, {
    where_filters: [{ where_sql_template: "{{ Dimension('sale__shop') }} = 'north'" }],
  });
});

Deno.test("a spine known by name is deprecated, unless YAML describes a daily or finer one", async () => {
  const legacy = { "models/metricflow_time_spine.sql": "select 1 as date_day" };
  const { warnings } = await parse(project(VALID.replace(/ {4}time_spine.*/, ""), legacy));
  assert.match(warnings.join(), /^MFTimespineWithoutYamlConfigurationDeprecation/);
  const hourly = VALID.replace("date_day, granularity: day", "date_day, granularity: hour");
  assert.deepEqual((await parse(project(hourly, legacy))).warnings, []);
});

Deno.test("a window outside cumulative_type_params is deprecated, or refused by a flag", async () => {
  const files = project(
    VALID.replace("cumulative_type_params: { window: 7 days }", "window: 7 Days"),
  );
  const { manifest, warnings } = await parse(files);
  const { cumulative_type_params: params } = manifest.metrics["metric.shop.running"].type_params;
  assert.deepEqual(params?.window, { count: 7, granularity: "day" });
  assert.match(warnings.join(), /^MFCumulativeTypeParamsDeprecation/);
  const flags = { require_nested_cumulative_type_params: true };
  assert.match(await errorOf(files, { flags }), /window belongs under/);
});
