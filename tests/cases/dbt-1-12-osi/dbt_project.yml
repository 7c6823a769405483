name: exchanged
profile: exchanged
require-dbt-version: ">=1.12.0"
