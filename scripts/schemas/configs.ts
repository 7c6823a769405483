import {
  advisory,
  also,
  anything,
  choice,
  closed,
  each,
  flag,
  type Keys,
  loose,
  mapping,
  matching,
  nullable,
  number,
  open,
  optional,
  record,
  ref,
  type Schema,
  text,
  textOrTexts,
  whole,
} from "../../lib/config/schemas/mod.ts";
import { adapterKeys } from "./databases.ts";

const hooks = (when: string): Schema =>
  advisory(
    also("string array", mapping(`SQL to run ${when}: text, {sql, transaction}, or a list.`)),
  );

const period = choice("The unit of `count`.", "minute hour day");
const age = (description: string): Schema =>
  nullable(closed(description, optional({ count: whole("How many periods."), period })));

/** The keys of a source's `freshness`. */
export const FRESHNESS: Keys = {
  warn_after: age("Warn when the newest row is older than this."),
  error_after: age("Fail when the newest row is older than this."),
  filter: nullable(text("A SQL condition on the rows that are looked at.")),
};

/** The keys of `docs`. */
export const DOCS: Keys = {
  show: flag("Whether the documentation site shows it."),
  node_color: nullable(text("Its colour in the lineage graph: a CSS name or a hex code.")),
};

/** Packages set these for warehouses that Sluice does not run on. They are known, but unchecked. */
const OTHER_WAREHOUSES = `adapter_properties additional_libs as_columnstore auto_liquid_cluster
  catalog cluster_id compression create_notebook databricks_compute databricks_tags http_path
  include_full_name_in_path index_url job_cluster_config liquid_clustered_by matched_condition
  merge_with_schema_evolution not_matched_by_source_action not_matched_by_source_condition
  not_matched_condition primary_key python_job_config schedule skip_matched_step
  skip_not_matched_step source_alias submission_method table_type target_alias timeout
  user_folder_for_python`.split(/\s+/);

const COMMON_GROUPS = {
  common: {
    enabled: flag("Whether the resource is part of the project."),
    meta: mapping("Keys and values of your own."),
    static_analysis: advisory(also("boolean", text("Read by other dbt engines; ignored here."))),
  },
  tagged: {
    tags: also("object", {
      ...textOrTexts("Labels to select by. They add up from all levels."),
      "x-expected": "text or a list",
    }),
  },
  grouped: { group: text("The group that owns the resource.") },
  named: {
    database: text("The database to build in."),
    schema: text("A custom schema, which `generate_schema_name` adds to the target's."),
    alias: text("The name of the relation, if not the resource's."),
    materialized: text("How it is built: view, table, incremental, ephemeral, or one of your own."),
    sql_header: advisory(text("SQL to put before the statement that builds it.")),
  },
  relation: {
    "pre-hook": hooks("before it is built"),
    "post-hook": hooks("after it is built"),
    pre_hook: hooks("before it is built"),
    post_hook: hooks("after it is built"),
    persist_docs: open("Which descriptions become comments in the database.", {
      relation: advisory(flag("The resource's description.")),
      columns: advisory(flag("The columns' descriptions.")),
    }),
    quoting: mapping("Which parts of the relation's name are quoted."),
    column_types: mapping("SQL types of a seed's columns, by name."),
    full_refresh: flag("Always or never rebuild from scratch, whatever --full-refresh says."),
    unique_key: textOrTexts("The column or columns that identify a row."),
    grants: mapping(
      "Grantees by privilege. A privilege that starts with + adds to inherited ones.",
    ),
    docs: loose("object", record("How the documentation site shows it.", DOCS)),
    contract: loose(
      "object",
      record("Whether columns must match their documentation.", {
        enforced: flag("Check names, types and constraints when it is built."),
        alias_types: flag("Translate generic type names such as `string`."),
      }),
    ),
    event_time: advisory(text("The column that holds each row's time, for batches and --sample.")),
    incremental_strategy: text("append, delete+insert, merge, microbatch, or one of your own."),
    on_schema_change: loose(
      "string",
      choice(
        "What an incremental run does when the columns have changed.",
        "ignore fail append_new_columns sync_all_columns",
      ),
    ),
    on_configuration_change: choice(
      "What a materialized view does when its config has changed.",
      "apply continue fail",
    ),
    packages: textOrTexts("The packages that Python code needs."),
    catalog_name: advisory(text("The catalog from catalogs.yml to write to.")),
    description: advisory(text("What it is.")),
    ...Object.fromEntries(OTHER_WAREHOUSES.map((key) => [key, anything()])),
  },
  model: {
    access: choice("Who may `ref` the model.", "private protected public"),
    on_error: choice("Whether the model's children run after it fails.", "skip_children continue"),
    latest_version_pointer: also(
      "boolean",
      record("A view, named without a version, of the model's latest version.", {
        enabled: nullable(flag("Whether the view is made.")),
        alias: nullable(text("The view's name, if it is not the model's.")),
      }),
    ),
    incremental_predicates: advisory(textOrTexts("Conditions on the rows that a merge looks at.")),
    predicates: advisory(textOrTexts("Another name for `incremental_predicates`.")),
    merge_update_columns: advisory(textOrTexts("The only columns that a merge updates.")),
    merge_exclude_columns: advisory(textOrTexts("Columns that a merge leaves alone.")),
    begin: anything("The time of a microbatch model's first batch."),
    batch_size: advisory(choice("The span of one batch.", "hour day month year")),
    lookback: advisory(whole("How many earlier batches each run builds again.")),
    concurrent_batches: advisory(flag("Whether batches may run at the same time.")),
    freshness: advisory(record("When the model is due to be built again.", {
      build_after: nullable(record(
        "The least time between builds.",
        optional({
          count: whole("How many periods."),
          period,
          updates_on: choice("Whether any or all of its sources need new data.", "any all"),
        }),
      )),
    })),
  },
  delimited: { delimiter: text("The character between the cells of a CSV file.") },
  seed: { quote_columns: flag("Whether column names are quoted.") },
  snapshot: {
    strategy: text("How changes are found: timestamp, check, or one of your own."),
    updated_at: text("The column that holds the time of a row's last change."),
    check_cols: textOrTexts('The columns that the check strategy compares, or "all".'),
    target_schema: text("The schema of the snapshot, the same for every target."),
    target_database: text("The database of the snapshot, the same for every target."),
    hard_deletes: advisory(choice("What a deleted row becomes.", "ignore invalidate new_record")),
    invalidate_hard_deletes: advisory(flag("The older form of `hard_deletes: invalidate`.")),
    dbt_valid_to_current: text("SQL for `dbt_valid_to` of current rows, instead of null."),
    snapshot_meta_column_names: record(
      "Other names for the columns that a snapshot adds.",
      Object.fromEntries(
        ["dbt_valid_from", "dbt_valid_to", "dbt_scd_id", "dbt_updated_at", "dbt_is_deleted"]
          .map((name) => [name, nullable(text(`The name to use for ${name}.`))]),
      ),
    ),
  },
  test: {
    severity: matching(
      "Whether failures are a warning or an error.",
      "^(?:[Ww][Aa][Rr][Nn]|[Ee][Rr][Rr][Oo][Rr])$",
      "warn or error",
    ),
    where: text("A SQL condition on the rows that are tested."),
    sql_header: advisory(text("SQL to run first, under `require_sql_header_in_test_configs`.")),
    limit: also("boolean", {
      ...number("The most failing rows to return."),
      pattern: "^\\s*-?\\d+\\s*$|\\{[{%]",
    }),
    fail_calc: text("The SQL that counts failures."),
    warn_if: text('The condition on that count for a warning, such as ">10".'),
    error_if: text('The condition on that count for an error, such as ">100".'),
    store_failures: flag("Keep the failing rows in the database."),
    store_failures_as: loose(
      "string",
      choice("How failing rows are kept.", "table view ephemeral"),
    ),
  },
  source: {
    event_time: advisory(text("The column that holds each row's time, for batches and --sample.")),
    freshness: loose(
      "object",
      record("How old the newest row may be. Null turns the check off.", FRESHNESS),
    ),
    loaded_at_field: text("The column that holds the time at which a row was loaded."),
    loaded_at_query: text("A query for the time of the latest load."),
  },
  function: {
    type: choice("What the function returns.", "scalar aggregate table"),
    volatility: choice(
      "Whether equal arguments give equal results.",
      "deterministic stable non-deterministic",
    ),
    runtime_version: also("number", text("The Python version of a Python function.")),
    entry_point: text("The Python function to call."),
    snowflake: advisory(record("Settings for Snowflake.", {
      quote_args: flag("Whether a JavaScript function's parameters keep their case."),
    })),
  },
  saved_query: {
    export_as: choice("How exports are built.", "table view"),
    schema: text("The schema of exports."),
    cache: record("Caching of the results.", { enabled: flag("Whether to cache.") }),
  },
} satisfies Record<string, Keys>;

type Group = keyof typeof COMMON_GROUPS;

const GROUPS: Record<string, Keys> = Object.fromEntries(
  Object.entries(COMMON_GROUPS).map(([group, keys]) => [group, { ...keys, ...adapterKeys(group) }]),
);

const NODE: Group[] = ["common", "tagged", "grouped", "named"];

/** The groups of keys in each kind of config. */
export const KINDS: Record<string, Group[]> = {
  model: [...NODE, "relation", "model", "delimited"],
  analysis: [...NODE, "relation"],
  seed: [...NODE, "relation", "delimited", "seed"],
  snapshot: [...NODE, "relation", "snapshot"],
  function: [...NODE, "relation", "function"],
  test: [...NODE, "test"],
  source: ["common", "tagged", "source"],
  unit_test: ["common", "tagged"],
  exposure: ["common", "tagged"],
  metric: ["common", "tagged", "grouped"],
  semantic_model: ["common", "tagged", "grouped"],
  saved_query: ["common", "tagged", "grouped", "saved_query"],
};

/** Returns the keys of a kind of config, each with the place of its schema in `CONFIG_DEFINITIONS`. */
export function configKeys(kind: string): Keys {
  return Object.fromEntries(
    KINDS[kind].flatMap((group) =>
      Object.entries(GROUPS[group]).map(([key, schema]: [string, Schema]) => [
        key,
        schema.description ? ref(`${group}_keys/properties/${key}`) : schema,
      ])
    ),
  );
}

/** One definition for each group of keys. dbt reads an empty config value as an absent one. */
export const GROUP_DEFINITIONS: Keys = Object.fromEntries(
  Object.entries(GROUPS).map(([group, keys]) => {
    const checked = Object.entries(optional(keys)).filter(([, schema]) => schema.description);
    return [`${group}_keys`, { properties: Object.fromEntries(checked) }];
  }),
);

/** `<kind>_config` for each kind. They share their groups, which keeps the validators small. */
export const CONFIG_DEFINITIONS: Keys = {
  ...GROUP_DEFINITIONS,
  ...Object.fromEntries(
    Object.entries(KINDS).map(([kind, groups]) => [`${kind}_config`, {
      ...record(`The config of one ${kind.replace("_", " ")}.`, each(() => ({}), configKeys(kind))),
      allOf: groups.map((group) => ref(`${group}_keys`)),
      "x-config": kind,
    }]),
  ),
};
