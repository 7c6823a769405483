groups: [{name: gr, owner: {name: Sam}}]
models:
  - name: a
    config: {group: gr}
    constraints: [{type: primary_key, columns: [id]}]
    columns: [{name: id, data_type: int, constraints: [{type: not_null}], data_tests: [{unique: {name: uq}}]}]
    data_tests: [{mine: {name: mine}}]
unit_tests:
  - {name: ut, model: b, given: [{input: ref('e'), format: sql, rows: "select 1 as id"}], expect: {rows: [{id: 1}]}}
sources:
  - name: raw
    schema: analytics
    config: {loaded_at_field: at, freshness: {warn_after: {count: 1, period: day}}}
    tables: [{name: src, identifier: s}, {name: gone}]
exposures: [{name: ex, type: dashboard, maturity: high, owner: {name: Sam}, depends_on: ["ref('a')"]}]
