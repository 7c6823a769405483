import type { ConfigKind as SchemaName, ConfigSection, Project } from "../../config/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import { type Data, type DataRecord, isRecord, toJson } from "../../python/mod.ts";
import { isColor } from "./is_color.ts";
import { append, asList, mergeGrants, type MergeRules, update } from "./merge_config.ts";

/** How one type of resource is configured. */
export interface ConfigKind {
  section: ConfigSection;
  /** In the order of manifest.json. */
  defaults: DataRecord;
  rules: MergeRules;
  /** Other names for its keys. */
  spellings?: ReadonlyMap<string, string>;
  /** What validates the final form. */
  schema?: SchemaName;
  /** Brings a merged config to its final form. */
  complete?(config: DataRecord): void;
}

const SHARED_DEFAULTS: DataRecord = {
  enabled: true,
  alias: null,
  schema: null,
  database: null,
  tags: [],
  meta: {},
  group: null,
  static_analysis: null,
};

/** The config of a node that sets nothing. */
export const NODE_DEFAULTS: DataRecord = {
  ...SHARED_DEFAULTS,
  materialized: "view",
  incremental_strategy: null,
  batch_size: null,
  lookback: 1,
  begin: null,
  persist_docs: {},
  "post-hook": [],
  "pre-hook": [],
  quoting: {},
  column_types: {},
  full_refresh: null,
  unique_key: null,
  on_schema_change: "ignore",
  on_configuration_change: "apply",
  grants: {},
  packages: [],
  docs: { show: true, node_color: null },
  contract: { enforced: false, alias_types: true },
  event_time: null,
  concurrent_batches: null,
};

const META_COLUMNS: DataRecord = {
  dbt_valid_to: null,
  dbt_valid_from: null,
  dbt_scd_id: null,
  dbt_updated_at: null,
  dbt_is_deleted: null,
};

const META_RULES: MergeRules = new Map([["meta", update]]);
const TAG_RULES: MergeRules = new Map([...META_RULES, ["tags", append]]);

const NODE_RULES: MergeRules = new Map([
  ...TAG_RULES,
  ...["pre-hook", "post-hook", "packages"].map((key) => [key, append] as const),
  ...["quoting", "column_types", "docs", "contract"].map((key) => [key, update] as const),
  ["grants", mergeGrants],
]);

function nodeKind(
  section: ConfigSection,
  schema: SchemaName,
  defaults: DataRecord = {},
  completeOwn?: (config: DataRecord) => void,
): ConfigKind {
  return {
    section,
    schema,
    defaults: { ...NODE_DEFAULTS, ...defaults },
    rules: NODE_RULES,
    complete(config): void {
      completeNode(config);
      completeOwn?.(config);
    },
  };
}

function semanticKind(section: ConfigSection, schema: SchemaName): ConfigKind {
  return { section, schema, defaults: { enabled: true, group: null, meta: {} }, rules: META_RULES };
}

const CONFIG_KINDS = {
  model: nodeKind("models", "model", { access: "protected", freshness: null }, completeModel),
  seed: {
    ...nodeKind(
      "seeds",
      "seed",
      { materialized: "seed", delimiter: ",", quote_columns: null },
      (config) => requireOwnMaterialization(config, "seed"),
    ),
    // A type that is ignored loses data, such as leading zeros, so a misplaced "+" is forgiven.
    spellings: new Map([["+column_types", "column_types"]]),
  },
  snapshot: nodeKind("snapshots", "snapshot", {
    materialized: "snapshot",
    strategy: null,
    target_schema: null,
    target_database: null,
    updated_at: null,
    check_cols: null,
    snapshot_meta_column_names: META_COLUMNS,
    dbt_valid_to_current: null,
  }, (config) => {
    config.snapshot_meta_column_names = knownKeys(config.snapshot_meta_column_names, META_COLUMNS);
  }),
  function: nodeKind("functions", "function", {
    materialized: "function",
    type: "scalar",
    volatility: null,
    runtime_version: null,
    entry_point: null,
  }),
  analysis: nodeKind("models", "analysis"),
  operation: nodeKind("models", "analysis"),
  sql_operation: nodeKind("models", "analysis"),
  test: {
    section: "data_tests",
    schema: "test",
    defaults: {
      ...SHARED_DEFAULTS,
      schema: "dbt_test__audit",
      materialized: "test",
      severity: "ERROR",
      store_failures: null,
      store_failures_as: null,
      where: null,
      limit: null,
      fail_calc: "count(*)",
      warn_if: "!= 0",
      error_if: "!= 0",
    },
    rules: TAG_RULES,
    complete: completeTest,
  },
  unit_test: {
    section: "unit_tests",
    schema: "unit_test",
    defaults: { tags: [], meta: {}, enabled: true, static_analysis: null },
    rules: TAG_RULES,
  },
  source: {
    section: "sources",
    schema: "source",
    defaults: {
      enabled: true,
      event_time: null,
      freshness: fullFreshness({}),
      loaded_at_field: null,
      loaded_at_query: null,
      meta: {},
      tags: [],
      static_analysis: null,
    },
    rules: META_RULES,
    complete(config): void {
      config.freshness = fullFreshness(config.freshness);
      config.tags = asList(config.tags);
    },
  },
  exposure: {
    section: "exposures",
    schema: "exposure",
    defaults: { enabled: true, tags: [], meta: {} },
    rules: new Map(),
  },
  group: { section: "models", defaults: { meta: {} }, rules: META_RULES },
  metrics: semanticKind("metrics", "metric"),
  semantic_models: semanticKind("semantic_models", "semantic_model"),
  saved_queries: semanticKind("saved_queries", "saved_query"),
} satisfies Record<string, ConfigKind>;

export type ConfigKindName = keyof typeof CONFIG_KINDS;

/** Returns how each type of resource is configured under a project's flags. */
export function configKinds(flags: Project["config_flags"]): Record<ConfigKindName, ConfigKind> {
  const kinds: Record<ConfigKindName, ConfigKind> = { ...CONFIG_KINDS };
  if (flags.require_corrected_analysis_fqns) kinds.analysis = nodeKind("analyses", "analysis");
  if (flags.dbt_version === "1.11") return kinds;
  const { model, test, function: routine } = CONFIG_KINDS;
  const pointer = { enabled: null, alias: null };
  const extended = (kind: ConfigKind, more: DataRecord): ConfigKind => ({
    ...kind,
    defaults: { ...kind.defaults, ...more },
  });
  const mergePointer: typeof update = (old, given, key) =>
    update(old, typeof given === "boolean" ? { enabled: given } : given, key);
  return {
    ...kinds,
    model: {
      ...extended(model, { on_error: null, latest_version_pointer: pointer }),
      rules: new Map([...model.rules, ["latest_version_pointer", mergePointer]]),
    },
    test: extended(test, { sql_header: null }),
    function: extended(routine, { snowflake: { quote_args: true } }),
  };
}

/** Fills in every key of a source's freshness. */
export function fullFreshness(given: Data): Data {
  if (!isRecord(given)) return given;
  const full = (age: Data = {}): Data =>
    isRecord(age) ? { count: wholeNumber(age.count ?? null), period: age.period ?? null } : age;
  return {
    warn_after: full(given.warn_after),
    error_after: full(given.error_after),
    filter: given.filter ?? null,
  };
}

function completeNode(config: DataRecord): void {
  for (const key of ["pre-hook", "post-hook"]) config[key] = (config[key] as Data[]).map(fullHook);
  for (const key of ["docs", "contract"]) {
    config[key] = knownKeys(config[key], NODE_DEFAULTS[key] as DataRecord);
  }
  const color = (config.docs as DataRecord).node_color;
  if (typeof color === "string" && color !== "" && !isColor(color)) {
    throw new SluiceError("Parsing", `docs.node_color must be a colour, but is "${color}"`, {
      hint: 'Give a CSS name such as "teal", or a hex code such as "#008080".',
    });
  }
  const { enforced = false } = config.contract as DataRecord;
  if (typeof enforced !== "boolean") {
    const message = `contract.enforced must be true or false, but is ${toJson(enforced)}`;
    throw new SluiceError("Parsing", message, {
      hint: 'Remove the quotes, or end its Jinja with "| as_bool".',
    });
  }
  const keepsContract = ["append_new_columns", "fail"].includes(config.on_schema_change as string);
  if (enforced && config.materialized === "incremental" && !keepsContract) {
    throw new SluiceError(
      "Parsing",
      `An incremental model with a contract cannot have on_schema_change "${config.on_schema_change}"`,
      { hint: 'Set on_schema_change to "append_new_columns" or "fail".' },
    );
  }
}

function completeModel(config: DataRecord): void {
  const given = isRecord(config.freshness) ? config.freshness.build_after : undefined;
  if (!isRecord(given)) {
    config.freshness = given === undefined || given === null ? null : { build_after: given };
    return;
  }
  const { count = null, period = null, updates_on = "any" } = given;
  if ((count === null) !== (period === null)) {
    throw new SluiceError("Parsing", "freshness.build_after needs both a count and a period");
  }
  config.freshness = { build_after: { count: wholeNumber(count), period, updates_on } };
}

/** `store_failures_as` decides where it is set. An unknown value fails only that test's run. */
function completeTest(config: DataRecord): void {
  requireOwnMaterialization(config, "test");
  config.limit = wholeNumber(config.limit);
  if (config.store_failures_as !== null) {
    config.store_failures = config.store_failures_as !== "ephemeral";
  } else if (config.store_failures !== null) {
    config.store_failures_as = config.store_failures ? "table" : "ephemeral";
  }
}

function requireOwnMaterialization({ materialized }: DataRecord, type: string): void {
  if (!materialized || materialized === type) return;
  throw new SluiceError("Parsing", `A ${type} cannot be materialized as "${materialized}"`, {
    hint: 'Remove "materialized" from its config.',
  });
}

/** A hook is SQL, a mapping, or the JSON that `before_begin` and its like return. */
function fullHook(given: Data): Data {
  const hook = typeof given === "string" ? hookFromJson(given) ?? { sql: given } : given;
  if (!isRecord(hook) || typeof hook.sql !== "string") {
    const message = `A hook must be SQL, or a mapping with "sql", but is ${toJson(given)}`;
    throw new SluiceError("Parsing", message);
  }
  return knownKeys(hook, { sql: null, transaction: true, index: null });
}

function hookFromJson(text: string): Data | undefined {
  if (!/^\s*\{\s*"/.test(text)) return undefined;
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function knownKeys(given: Data, defaults: DataRecord): Data {
  if (given === defaults || !isRecord(given)) return given;
  return Object.fromEntries(Object.keys(defaults).map((key) => [key, given[key] ?? defaults[key]]));
}

/** Numbers that come from `env_var` arrive as text. */
function wholeNumber(given: Data): Data {
  return typeof given === "string" && /^\s*[-+]?\d+\s*$/.test(given) ? Number(given) : given;
}
