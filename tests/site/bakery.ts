import { type TestProject, testProject } from "../support/mod.ts";

/** Every way in which this description could run code sets `globalThis.attacked`. */
const HOSTILE = `
**Still bold.** <script>globalThis.attacked = 1</script></script><!-- <script>
-->

<img src="x" onerror="globalThis.attacked = 2"> <a href="javascript:globalThis.attacked = 3">Bait</a>
<svg onload="globalThis.attacked = 4"></svg><iframe srcdoc="<script>parent.attacked = 5</script>"></iframe>
<style>body { display: none }</style><p class="backdrop" style="position: fixed">Overlay</p>

![Tracker](https://tracker.invalid/pixel.png)
`;

const FILES = {
  "assets/loaf.svg": `<svg xmlns="http://www.w3.org/2000/svg" width="72" height="40">
    <rect y="4" width="72" height="36" rx="18" fill="#d9a05b"/></svg>`,
  "seeds/products.csv": "id,name,price_cents\n1,Rye,420\n2,Bagel,150\n3,,90\n",
  "macros/euros.sql": `{% macro euros(cents: str, scale: int = 2) -> str -%}
  cast({{ cents }} / 100.0 as decimal(10, {{ scale }}))
{%- endmacro %}`,
  "macros/load_till.sql": `{% macro load_till() %}
  create schema if not exists till;
  create or replace table till.receipts as
  from (values (1, 1, 2, timestamp '2024-03-01 08:00'), (2, 2, 6, timestamp '2024-03-02 09:30'))
    as receipts (id, product_id, quantity, rung_at)
{% endmacro %}`,
  "models/staging/stg_products.sql":
    "select id as product_id, name, {{ euros('price_cents') }} as price from {{ ref('products') }}",
  "models/staging/stg_receipts.sql":
    "select id as receipt_id, product_id, quantity, rung_at from {{ source('till', 'receipts') }}",
  "models/marts/sales.sql": `{{ config(materialized='table', tags=['nightly']) }}

-- One row for each receipt. </script><b>not bold</b>
select
    receipts.receipt_id,
    receipts.rung_at,
    products.name as product,
    receipts.quantity * products.price as amount
from {{ ref('stg_receipts') }} as receipts
join {{ ref('stg_products') }} as products using (product_id)
{% if var('only_large', false) %}
where receipts.quantity > 5
{% endif %}`,
  "models/marts/daily_sales.sql":
    "select cast(rung_at as date) as day, sum(amount) as takings from {{ ref('sales') }} group by 1",
  "models/marts/margins.sql": "select amount * 0.4 as margin from {{ ref('sales') }}",
  "models/marts/wide_sales.sql": "pivot {{ ref('sales') }} on product in ('Rye') using sum(amount)",
  "models/marts/odd.sql": `select 1 as "<img src=x onerror=attacked=6>"`,
  "models/metricflow_time_spine.sql": "select date '2024-03-01' as date_day",
  "analyses/best_sellers.sql":
    "select product, count(*) as times from {{ ref('sales') }} group by 1",
  "tests/no_free_sales.sql": "select * from {{ ref('sales') }} where amount <= 0",
  "models/docs.md": `{% docs __overview__ %}
# The bakery

What was baked, and what was sold. Start at [sales](/#!/model/model.test.sales).

![A loaf](assets/loaf.svg)
{% enddocs %}
{% docs hostile %}${HOSTILE}{% enddocs %}`,
  "models/properties.yml": `
sources:
  - name: till
    description: What the **till** records.
    loader: nightly export
    tables:
      - name: receipts
        description: One row for each receipt.
        config:
          loaded_at_field: rung_at
          freshness: { warn_after: { count: 1, period: day } }
        columns:
          - name: id
            data_tests: [unique]
seeds:
  - name: products
    description: The price list.
    columns:
      - name: name
        data_tests: [{ not_null: { config: { severity: warn } } }]
snapshots:
  - name: price_history
    relation: ref('stg_products')
    config: { unique_key: product_id, strategy: check, check_cols: [price] }
macros:
  - name: euros
    description: Turns cents into euros.
    arguments:
      - { name: cents, description: A column or an expression. }
models:
  - name: sales
    description: |
      Each receipt with its product. Refunds are **not** included.

      | Till | Since |
      | ---- | ----- |
      | Shop | 2019  |
    config:
      meta: { owner: Front of house }
      docs: { node_color: "#b8860b" }
    columns:
      - name: RECEIPT_ID
        description: Identifies the receipt.
        data_tests: [unique, not_null]
      - name: amount
        description: Quantity times price, in euros.
      - name: discount
        description: Planned.
  - name: margins
    description: Confidential mark-ups.
    config: { docs: { show: false } }
  - name: odd
    description: "{{ doc('hostile') }}"
  - name: metricflow_time_spine
    time_spine: { standard_granularity_column: date_day }
    columns: [{ name: date_day, granularity: day }]
unit_tests:
  - name: sums_a_day
    model: daily_sales
    given:
      - input: ref('sales')
        rows: [{ rung_at: 2024-03-01, amount: 2 }, { rung_at: 2024-03-01, amount: 3 }]
    expect:
      rows: [{ day: 2024-03-01, takings: 5 }]
exposures:
  - name: morning_board
    type: dashboard
    url: https://boards.invalid/morning
    description: Yesterday's takings, on the kitchen wall.
    owner: { name: Ada, email: ada@bakery.invalid }
    depends_on: [ref('daily_sales')]
semantic_models:
  - name: sold
    model: ref('sales')
    defaults: { agg_time_dimension: rung_at }
    entities: [{ name: receipt, type: primary, expr: receipt_id }]
    dimensions: [{ name: rung_at, type: time, type_params: { time_granularity: day } }]
    measures: [{ name: amount, agg: sum, description: What was paid. }]
metrics:
  - name: revenue
    label: Revenue
    description: All takings.
    type: simple
    type_params: { measure: amount }
`,
};

/** Returns a project with every kind of page, built, checked for freshness and documented. */
export async function documentedBakery(): Promise<TestProject> {
  const project = await testProject(FILES, {
    project: `asset-paths: [assets]\non-run-start: ["{{ load_till() }}"]`,
  });
  for (const command of ["build", "source freshness", "docs generate --static"]) {
    const { success, output } = await project.run(command);
    if (success) continue;
    await project[Symbol.asyncDispose]();
    throw new Error(output);
  }
  return project;
}
