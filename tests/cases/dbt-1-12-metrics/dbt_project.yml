name: measured
profile: measured
require-dbt-version: ">=1.12.0"
