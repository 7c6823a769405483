/** A project with all five metric types. Its rows are arithmetic, and the same on every database. */

const day = (offset: string) => `date '2024-01-01' + cast(${offset} as integer)`;
const numbers = (count: number) => `from generate_series(1, ${count}) as numbers(n)`;

const MODELS: Record<string, string> = {
  calendar: `
    select ${day("n - 11")} as date_day,
      'fy' || extract(year from ${day("n - 11")} - interval '2 month') as fiscal_year_name
    ${numbers(160)}`,
  hours: `
    select timestamp '2024-01-01' + (n - 1) * interval '1 hour' as date_hour ${numbers(24 * 130)}`,
  regions: `
    select n as region_id, case n when 1 then 'north' when 2 then 'south' else 'west' end as name,
      case when n < 3 then 'mainland' else 'island' end as zone
    ${numbers(3)}`,
  customers: `
    select n as customer_id, case when n < 9 then n % 3 + 1 end as region_id,
      case when n % 4 = 0 then 'trade' else 'retail' end as segment, ${
    day("n * 6 - 6")
  } as joined_on
    ${numbers(9)}`,
  tiers: `
    select n as customer_id, 'bronze' as tier, date '2023-01-01' as valid_from,
      ${day("n * 9")} as valid_to ${numbers(8)}
    union all
    select n, 'gold', ${day("n * 9")}, null ${numbers(6)}`,
  orders: `
    select n as order_id, n * 7 % 10 + 1 as customer_id, n * 37 % 90 + 10 as amount,
      ${day("n * n % 113")} + (n * 5 % 24) * interval '1 hour' as ordered_at,
      ${day("n * n % 113 + n % 5")} as shipped_on,
      case n % 5 when 0 then null when 1 then 'phone' when 2 then 'shop' else 'web' end as channel,
      n % 6 = 0 as is_returned, case when n % 4 = 0 then 'c' || n % 3 end as coupon
    ${numbers(70)}`,
  lines: `
    select n as line_id, n * 3 % 70 + 1 as order_id, n % 4 + 1 as quantity,
      case when n % 3 = 0 then 'bike' else 'part' end as kind, ${day("n * 11 % 110")} as packed_on
    ${numbers(120)}`,
  visits: `
    select n as visit_id, n * 3 % 10 + 1 as customer_id, ${day("n * 13 % 109")} as visited_on,
      case n % 3 when 0 then 'phone' when 1 then 'shop' else 'web' end as channel
    ${numbers(100)}`,
  balances: `
    select n as balance_id, n % 4 + 1 as customer_id, ${day("n * 17 % 101")} as counted_on,
      n * 29 % 200 as balance
    ${numbers(48)}`,
};

const SEMANTIC_MODELS = `
models:
  - name: calendar
    time_spine:
      standard_granularity_column: date_day
      custom_granularities: [{ name: fiscal_year, column_name: fiscal_year_name }]
    columns: [{ name: date_day, granularity: day }, { name: fiscal_year_name }]
  - name: hours
    time_spine: { standard_granularity_column: date_hour }
    columns: [{ name: date_hour, granularity: hour }]

semantic_models:
  - name: regions
    model: ref('regions')
    entities: [{ name: region, type: primary, expr: region_id }]
    dimensions:
      - { name: region_name, type: categorical, expr: name }
      - { name: zone, type: categorical }
  - name: customers
    model: ref('customers')
    defaults: { agg_time_dimension: joined_on }
    entities:
      - { name: customer, type: primary, expr: customer_id }
      - { name: region, type: foreign, expr: region_id }
    dimensions:
      - { name: segment, type: categorical }
      - { name: joined_on, type: time, type_params: { time_granularity: day } }
    measures: [{ name: new_customers, agg: sum, expr: 1, create_metric: true }]
  - name: tiers
    model: ref('tiers')
    primary_entity: membership
    entities: [{ name: customer, type: natural, expr: customer_id }]
    dimensions:
      - { name: tier, type: categorical }
      - name: valid_from
        type: time
        type_params: { time_granularity: day, validity_params: { is_start: true } }
      - name: valid_to
        type: time
        type_params: { time_granularity: day, validity_params: { is_end: true } }
  - name: orders
    model: ref('orders')
    defaults: { agg_time_dimension: ordered_at }
    entities:
      - { name: order, type: primary, expr: order_id }
      - { name: customer, type: foreign, expr: customer_id }
    dimensions:
      - { name: channel, type: categorical }
      - { name: is_large, type: categorical, expr: amount >= 60 }
      - { name: ordered_at, type: time, type_params: { time_granularity: day } }
      - { name: ordered_hour, type: time, expr: ordered_at, type_params: { time_granularity: hour } }
      - { name: shipped_on, type: time, type_params: { time_granularity: day } }
    measures:
      - { name: revenue, agg: sum, expr: amount, create_metric: true }
      - { name: order_count, agg: count, expr: 1 }
      - { name: coupons, agg: count, expr: coupon, create_metric: true }
      - { name: buyers, agg: count_distinct, expr: customer_id, create_metric: true }
      - { name: returns, agg: sum_boolean, expr: is_returned, create_metric: true }
      - { name: smallest, agg: min, expr: amount, create_metric: true }
      - { name: largest, agg: max, expr: amount, create_metric: true }
      - { name: mean_amount, agg: average, expr: amount, create_metric: true }
      - { name: median_amount, agg: median, expr: amount, create_metric: true }
      - name: p90_amount
        agg: percentile
        expr: amount
        agg_params: { percentile: 0.9, use_discrete_percentile: true }
        create_metric: true
      - { name: shipped, agg: sum, expr: amount, agg_time_dimension: shipped_on, create_metric: true }
      - { name: hourly, agg: sum, expr: amount, agg_time_dimension: ordered_hour, create_metric: true }
  - name: lines
    model: ref('lines')
    defaults: { agg_time_dimension: packed_on }
    entities:
      - { name: line, type: primary, expr: line_id }
      - { name: order, type: foreign, expr: order_id }
    dimensions:
      - { name: kind, type: categorical }
      - { name: packed_on, type: time, type_params: { time_granularity: day } }
    measures: [{ name: quantity, agg: sum, create_metric: true }]
  - name: visits
    model: ref('visits')
    defaults: { agg_time_dimension: visited_on }
    entities:
      - { name: visit, type: primary, expr: visit_id }
      - { name: customer, type: foreign, expr: customer_id }
    dimensions:
      - { name: channel, type: categorical }
      - { name: visited_on, type: time, type_params: { time_granularity: day } }
    measures: [{ name: visit_count, agg: sum, expr: 1, create_metric: true }]
  - name: balances
    model: ref('balances')
    defaults: { agg_time_dimension: counted_on }
    entities:
      - { name: balance_row, type: primary, expr: balance_id }
      - { name: customer, type: foreign, expr: customer_id }
    dimensions: [{ name: counted_on, type: time, type_params: { time_granularity: day } }]
    measures:
      - name: closing_balance
        agg: sum
        expr: balance
        non_additive_dimension: { name: counted_on, window_choice: max, window_groupings: [customer] }
        create_metric: true
      - name: opening_balance
        agg: sum
        expr: balance
        non_additive_dimension: { name: counted_on, window_choice: min }
        create_metric: true
`;

const conversion = (more: string) =>
  `conversion_type_params: { entity: customer, base_measure: visit_count, ${more} }`;
const cumulative = (params: string, measure = "revenue") =>
  `measure: ${measure}, cumulative_type_params: { ${params} }`;
const change = (input: string, offset: string) =>
  `expr: ${input} - earlier, metrics: [${input}, { name: ${input}, alias: earlier, ${offset} }]`;

/** Each metric's type, its `type_params`, and any further keys. */
const METRICS: Record<string, [string, string, string?]> = {
  orders: ["simple", "measure: order_count"],
  monthly_orders: ["simple", "measure: order_count", "time_granularity: month"],
  web_revenue: [
    "simple",
    "measure: revenue",
    `filter: "{{ Dimension('order__channel') }} = 'web'"`,
  ],
  island_revenue: [
    "simple",
    `measure: { name: revenue, filter: "{{ Dimension('region__zone', entity_path=['customer']) }} = 'island'" }`,
  ],
  big_spender_orders: [
    "simple",
    "measure: order_count",
    `filter: "{{ Metric('revenue', group_by=['customer']) }} > 400"`,
  ],
  steady_orders: [
    "simple",
    "measure: { name: order_count, join_to_timespine: true, fill_nulls_with: 0 }",
  ],
  phone_or_zero: [
    "simple",
    "measure: { name: revenue, fill_nulls_with: 0 }",
    `filter: "{{ Dimension('order__channel') }} = 'phone'"`,
  ],
  order_value: ["ratio", "numerator: revenue, denominator: orders"],
  orders_per_visit: ["ratio", "numerator: orders, denominator: visit_count"],
  large_share: [
    "ratio",
    `numerator: { name: revenue, alias: large, filter: "{{ Dimension('order__is_large') }}" }, denominator: revenue`,
  ],
  net_revenue: ["derived", "expr: revenue - phone_or_zero, metrics: [revenue, phone_or_zero]"],
  trade_gap: [
    "derived",
    "expr: order_value - mean, metrics: [order_value, { name: median_amount, alias: mean }]",
    `filter: "{{ Dimension('customer__segment') }} = 'trade'"`,
  ],
  month_change: ["derived", change("revenue", "offset_window: 1 month")],
  week_change: ["derived", change("steady_orders", "offset_window: 7 days")],
  fiscal_change: ["derived", change("revenue", "offset_window: 1 fiscal_year")],
  since_month_start: ["derived", change("revenue", "offset_to_grain: month")],
  value_change: ["derived", change("order_value", "offset_window: 1 month")],
  total_change: ["derived", change("total_revenue", "offset_window: 2 weeks")],
  total_revenue: ["cumulative", "measure: revenue"],
  closing_total: ["cumulative", cumulative("period_agg: last")],
  weekly_buyers: ["cumulative", cumulative("window: 7 days, period_agg: average", "buyers")],
  month_to_date: ["cumulative", cumulative("grain_to_date: month, period_agg: last")],
  recent_orders: [
    "cumulative",
    cumulative(
      "window: 2 days",
      "{ name: order_count, join_to_timespine: true, fill_nulls_with: 0 }",
    ),
  ],
  visit_to_order: ["conversion", conversion("conversion_measure: order_count, window: 7 days")],
  converted: [
    "conversion",
    conversion(
      "conversion_measure: { name: order_count, fill_nulls_with: 0 }, calculation: conversions",
    ),
  ],
  same_channel: [
    "conversion",
    conversion(
      "conversion_measure: buyers, window: 1 month, " +
        "constant_properties: [{ base_property: channel, conversion_property: channel }]",
    ),
  ],
};

const SAVED_QUERIES = `
saved_queries:
  - name: monthly_sales
    query_params:
      metrics: [revenue, orders]
      group_by: ["TimeDimension('metric_time', 'month')", "Dimension('customer__segment')"]
      where: ["{{ Dimension('order__channel') }} = 'web'"]
      order_by: ["Metric('revenue').descending(True)"]
      limit: 3
    exports:
      - { name: top_months, config: { export_as: table } }
      - { name: live_months, config: { export_as: view, alias: top_months_now } }
`;

export const BIKE_SHOP: Record<string, string> = {
  ...Object.fromEntries(Object.entries(MODELS).map(([name, sql]) => [`models/${name}.sql`, sql])),
  "models/semantic_models.yml": SEMANTIC_MODELS,
  "models/saved_queries.yml": SAVED_QUERIES,
  "models/metrics.yml": [
    "metrics:",
    ...Object.entries(METRICS).map(([name, [type, params, more = ""]]) =>
      `  - { name: ${name}, label: ${name}, type: ${type}, type_params: { ${params} }, ${more} }`
    ),
  ].join("\n"),
};
