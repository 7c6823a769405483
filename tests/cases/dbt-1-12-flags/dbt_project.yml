name: flagged
profile: flagged
require-dbt-version: ">=1.12.0"

flags:
  builtin_macros_prefer_overrides: true
  require_corrected_analysis_fqns: true
  require_source_and_semantic_model_names_without_spaces: true
  require_sql_header_in_test_configs: true
  require_valid_schema_from_generate_schema_name: true
  support_custom_ref_kwargs: true
  warn_error_options:
    silence: [UnusedTableAlias, GenericSemanticLayerDeprecation]

check-paths: [checks]

models:
  flagged:
    +tags: [of_models]

analyses:
  flagged:
    drafts:
      +enabled: false
