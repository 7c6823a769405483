import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

const LONG = "a_dimension_with_a_name_that_is_far_too_long_for_postgres_to_keep";

const SHOP = {
  "models/days.sql": "select date '2024-01-01' as date_day",
  "models/sales.sql": `
    select 1 as sale, 'a, "b"' as shop, 1.50 as amount, date '2024-01-01' as sold_on
    union all select 2, null, 12345678901234567890.25, date '2024-01-02'`,
  "models/layer.yml": `
models:
  - name: days
    time_spine: { standard_granularity_column: date_day }
    columns: [{ name: date_day, granularity: day }]
semantic_models:
  - name: sales
    model: ref('sales')
    defaults: { agg_time_dimension: sold_on }
    entities: [{ name: sale, type: primary }]
    dimensions:
      - { name: shop, type: categorical, expr: "shop -- as on the receipt" }
      - { name: ${LONG}_1, type: categorical, expr: "'one'" }
      - { name: ${LONG}_2, type: categorical, expr: "'two'" }
      - { name: sold_on, type: time, type_params: { time_granularity: day } }
    measures: [{ name: amount, agg: sum, label: Takings, create_metric: true }]
saved_queries:
  - name: by_shop
    query_params:
      metrics: [amount]
      group_by: ["Dimension('sale__shop')"]
      where: "{{ Dimension('sale__shop') }} <> '{{ '{{' }} no template }}'"
    exports: [{ name: shops, config: { export_as: table, schema: reports } }]
`,
};

Deno.test("metrics query prints a table, CSV or JSON without rounding", async () => {
  await using p = await testProject(SHOP);
  await p.run("run");
  const print = async (format: string) =>
    (await p.run(`metrics query -q --metrics amount --group-by sale__shop --output ${format}`))
      .output.trimEnd().split("\n");
  assert.deepEqual(await print("table"), [
    "| sale__shop |                  amount |",
    "| ---------- | ----------------------- |",
    '| a, "b"     |                     1.5 |',
    "|            | 12345678901234567890.25 |",
  ]);
  assert.deepEqual(await print("csv"), [
    "sale__shop,amount",
    '"a, ""b""",1.5',
    ",12345678901234567890.25",
  ]);
  assert.deepEqual(await print("json"), [
    "[",
    '  {"sale__shop": "a, \\"b\\"", "amount": 1.5},',
    '  {"sale__shop": null, "amount": 12345678901234567890.25}',
    "]",
  ]);
});

Deno.test("CSV keeps text from running as a formula, unless it is asked for raw", async () => {
  await using p = await testProject({
    ...SHOP,
    "models/sales.sql": `select 1 as sale, -2 as amount, date '2024-01-01' as sold_on,
      unnest(['+1', '-x', '=sum(1,2)', '@a', 'a=b']) as shop`,
  });
  await p.run("run");
  const query = "metrics query -q --metrics amount --group-by sale__shop --output csv";
  const rows = async (flags: string) =>
    (await p.run(`${query} ${flags}`)).output.trimEnd().split("\n").slice(1);
  assert.deepEqual(await rows(""), ["'+1,-2", "'-x,-2", `"'=sum(1,2)",-2`, "'@a,-2", "a=b,-2"]);
  assert.deepEqual(await rows("--raw"), ["+1,-2", "-x,-2", '"=sum(1,2)",-2', "@a,-2", "a=b,-2"]);
});

Deno.test("--compile prints SQL that runs, and long names stay apart on Postgres", async () => {
  await using p = await testProject(SHOP, { adapter: "postgres" });
  const query = `metrics query -q --metrics amount --group-by sale__${LONG}_1,sale__${LONG}_2`;
  const { output: sql } = await p.run(`${query} --compile`);
  assert.match((await p.run(query)).output, /Check that the models are built/);
  await p.run("run");
  assert.deepEqual(Object.values((await p.query(sql))[0]).slice(0, 2), ["one", "two"]);
  assert.ok((await p.run(`${query} --output csv`)).output.startsWith(`sale__${LONG}_1,`));
});

Deno.test("metrics list shows each metric with its group-bys", async () => {
  await using p = await testProject(SHOP);
  const { output } = await p.run("metrics list -q");
  assert.match(
    output,
    /^amount \(simple\): Takings\n {2}group by: metric_time, sale, .*sale__shop/,
  );
  assert.equal(JSON.parse((await p.run("metrics list -q --output json")).output)[0].name, "amount");
});

Deno.test("build leaves a saved query alone, and export builds it in its own schema", async () => {
  await using p = await testProject(SHOP);
  assert.equal((await p.run("build")).statuses.by_shop, "no-op");
  await assert.rejects(p.query("select * from reports.shops"));
  assert.ok((await p.run("metrics export --saved-query by_shop")).success);
  assert.deepEqual(await p.query("select sale__shop from reports.shops"), [{
    sale__shop: 'a, "b"',
  }]);
  assert.match(
    (await p.run("metrics export --saved-query by_shp")).output,
    /Did you mean "by_shop"/,
  );
});

Deno.test("an export never replaces a model's table", async () => {
  const layer = SHOP["models/layer.yml"].replace("schema: reports", "alias: sales");
  await using p = await testProject({ ...SHOP, "models/layer.yml": layer });
  const { exitCode, output } = await p.run("metrics export");
  assert.equal(exitCode, 2);
  assert.match(output, /"shops" would replace .* of model sales/);
});
