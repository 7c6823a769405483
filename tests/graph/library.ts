/** A project with every kind of resource, for selecting from. */

export const LIBRARY_PROJECT = `
models:
  test:
    staging: { +tags: staging }
    marts: { +materialized: table, +meta: { tier: gold, audited: true, rank: 1 } }
`;

export const LIBRARY: Record<string, string> = {
  "seeds/genres.csv": "id,name\n1,verse\n",
  "models/staging/stg_books.sql": "select * from {{ source('raw', 'books') }}",
  "models/staging/stg_loans.sql":
    "{{ config(tags=['hourly']) }} select * from {{ source('raw', 'loans') }}",
  "models/staging/deep/stg_members.sql": "select {{ one() }} as id",
  "models/marts/books.sql": "select * from {{ ref('stg_books') }}, {{ ref('genres') }}",
  "models/marts/loans.sql": `
    {{ config(materialized='incremental', unique_key=['id', 'day']) }}
    select * from {{ ref('stg_loans') }}, {{ ref('books') }}`,
  "models/marts/members_v1.sql": "select * from {{ ref('stg_members') }}",
  "models/marts/members_v2.sql": "select * from {{ ref('stg_members') }}",
  "models/marts/members_v3.sql": "select * from {{ ref('stg_members') }}",
  "models/report.daily.sql": "select * from {{ ref('loans') }}, {{ ref('members') }}",
  "models/blank.sql": "\n",
  "models/retired.sql": "{{ config(enabled=false) }} select 1",
  "models/days.sql": "select date '2024-01-01' as date_day",
  "analyses/overdue.sql": "select * from {{ ref('loans') }}",
  "snapshots/book_history.sql": `
    {% snapshot book_history %}
    {{ config(unique_key='id', strategy='check', check_cols='all') }}
    select * from {{ ref('books') }}
    {% endsnapshot %}`,
  "tests/loans_have_members.sql": "select * from {{ ref('loans') }}, {{ ref('stg_members') }}",
  "tests/books_match_source.sql":
    "select * from {{ ref('stg_books') }}, {{ source('raw', 'loans') }}",
  "macros/numbers.sql": `
    {% macro one() %}{{ unit() }}{% endmacro %}
    {% macro unit() %}1{% endmacro %}
    {% macro unused() %}2{% endmacro %}`,
  "models/sources.yml": `
sources:
  - name: raw
    config: { tags: [landing] }
    tables:
      - name: books
        columns: [{ name: id, data_tests: [not_null] }]
      - name: loans
`,
  "models/marts/marts.yml": `
groups: [{ name: lending, owner: { name: Ada } }]
models:
  - name: books
    description: One row for each book.
    config: { access: public }
    columns: [{ name: id, data_tests: [unique] }]
  - name: loans
    config: { group: lending }
    columns:
      - name: book_id
        data_tests:
          - relationships:
              arguments: { to: "ref('books')", field: id }
              config: { severity: warn }
  - name: members
    latest_version: 2
    versions: [{ v: 1 }, { v: 2 }, { v: 3 }]
  - name: days
    time_spine: { standard_granularity_column: date_day }
    columns: [{ name: date_day, granularity: day }]
unit_tests:
  - name: keeps_ids
    model: members
    versions: { include: [2] }
    config: { tags: [fast] }
    given: [{ input: "ref('stg_members')", rows: [{ id: 1 }] }]
    expect: { rows: [{ id: 1 }] }
exposures:
  - name: front_desk
    type: dashboard
    owner: { name: Ada }
    depends_on: ["ref('loans')", "metric('loan_count')"]
semantic_models:
  - name: lending
    model: ref('loans')
    defaults: { agg_time_dimension: lent_on }
    entities: [{ name: loan, type: primary }]
    dimensions: [{ name: lent_on, type: time, type_params: { time_granularity: day } }]
    measures: [{ name: loan_rows, agg: sum, expr: 1 }]
metrics:
  - name: loan_count
    label: Loans
    type: simple
    type_params: { measure: loan_rows }
    config: { group: lending }
saved_queries:
  - name: all_loans
    tags: [weekly]
    query_params: { metrics: [loan_count] }
`,
  "packages.yml": "packages: [{ local: dbt_packages/extras }]",
  "dbt_packages/extras/dbt_project.yml": "name: extras",
  "dbt_packages/extras/models/staging/stg_fines.sql": "select 1 as id",
  "dbt_packages/extras/models/own/fines.sql": "select * from {{ ref('stg_fines') }}",
  "selectors.yml": `
selectors:
  - name: staged
    definition: tag:staging
  - name: around_books
    definition: { method: fqn, value: books, parents: true, parents_depth: 1, children: true }
  - name: slow_staging
    definition: { method: tag, value: staging, exclude: [{ tag: hourly }] }
  - name: inherited
    definition:
      union:
        - { method: selector, value: slow_staging }
        - genres
        - exclude: [stg_members, "resource_type:test"]
  - name: both
    definition:
      intersection: [+loans, { method: config.materialized, value: table }]
  - name: careful
    definition: { method: fqn, value: books, indirect_selection: cautious }
  - name: audited
    definition: { method: config.meta.audited, value: "true", indirect_selection: empty }
  - name: family
    definition: { method: fqn, value: stg_loans, childrens_parents: true }
`,
};
