name: newer
profile: newer
require-dbt-version: ">=1.12.0"

flags:
  allow_jinja_file_extensions: true

models:
  newer:
    +materialized: "{{ var('kind') }}"
