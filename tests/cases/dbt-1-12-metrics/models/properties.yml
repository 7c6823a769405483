models:
  - name: days
    time_spine: { standard_granularity_column: day }
    columns: [{ name: day, granularity: day }]

  - name: sales
    description: One row for each sale.
    semantic_model: { enabled: true }
    agg_time_dimension: sold_on
    columns:
      - { name: id, entity: { type: primary, name: sale } }
      - { name: buyer_id, entity: { type: foreign, name: buyer } }
      - { name: sold_on, granularity: day, dimension: { type: time } }
      - { name: channel, description: Where it was sold., dimension: categorical }
    derived_semantics:
      dimensions:
        - { name: is_large, type: categorical, expr: amount >= 30, description: "{{ doc('takings') }}" }
    metrics:
      - { name: takings, type: simple, agg: sum, expr: amount, description: "{{ doc('takings') }}" }
      - { name: sale_count, type: simple, agg: count, expr: 1, hidden: true }
      - name: web_takings
        type: simple
        agg: sum
        expr: amount
        filter: "{{ Dimension('sale__channel') }} = 'web'"
        join_to_timespine: true
        fill_nulls_with: 0
        config: { meta: { team: web } }
      - { name: middle_sale, type: simple, agg: percentile, expr: amount, percentile: 0.5, percentile_type: continuous }
      - name: last_sales
        type: simple
        agg: sum
        expr: amount
        non_additive_dimension: { name: sold_on, window_agg: max, group_by: [buyer] }
      - { name: average_sale, type: ratio, numerator: takings, denominator: sale_count }
      - { name: recent_web_takings, type: cumulative, input_metric: web_takings, window: 2 days }

  - name: buyers
    semantic_model: { name: people, config: { meta: { team: care } } }
    agg_time_dimension: joined_on
    columns:
      - { name: joined_on, granularity: day, dimension: time }
      - { name: town, dimension: { type: categorical, name: home, label: Home town } }
    derived_semantics:
      entities: [{ name: buyer, type: primary, expr: id }]
    metrics:
      - { name: joiners, type: simple, agg: count_distinct, expr: id }

  - name: prices
    semantic_model: true
    versions: [{ v: 1 }]

  - name: removed
    semantic_model: true

metrics:
  - name: growth
    type: derived
    expr: takings - earlier
    input_metrics:
      - takings
      - { name: takings, alias: earlier, offset_window: 1 day }
  - name: first_day_buyers
    type: conversion
    entity: buyer
    calculation: conversions
    base_metric: joiners
    conversion_metric: sale_count
    window: 1 day
  - { name: older_style, label: Older style, type: derived, type_params: { expr: takings * 2, metrics: [takings] } }

saved_queries:
  - name: by_town
    query_params:
      metrics: [takings]
      group_by: ["Dimension('buyer__home')"]
