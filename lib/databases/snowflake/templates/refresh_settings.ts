import { field } from "../../../adapters/template/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";
import { isTruthy, type Value } from "../../../python/mod.ts";
import { ModelConfig } from "./model_config.ts";

/** The settings of a dynamic or interactive table, as its model gives them. */
export type RefreshSettings = Record<string, Value>;

function refusal(config: ModelConfig, problem: string, hint: string): SluiceError {
  const kind = config.text("materialized")?.replace("_", " ");
  return new SluiceError("Compilation", `This ${kind} ${problem}`, { hint });
}

function oneOf(config: ModelConfig, key: string, choices: string[], usual = choices[0]): string {
  const given = config.text(key)?.toUpperCase() ?? usual;
  if (choices.includes(given)) return given;
  throw refusal(config, `cannot have the ${key} "${given}"`, `Use one of ${choices.join(", ")}.`);
}

function sharedSettings(config: ModelConfig): RefreshSettings {
  const { model } = config;
  const filler = config.text("snowflake_initialization_warehouse");
  return {
    name: field(model, "alias"),
    schema_name: field(model, "schema"),
    database_name: field(model, "database"),
    query: field(model, "compiled_code"),
    target_lag: config.text("target_lag"),
    snowflake_warehouse: config.text("snowflake_warehouse"),
    refresh_warehouse: config.text("refresh_warehouse"),
    warehouse_parameter: config.text("refresh_warehouse") ?? config.text("snowflake_warehouse"),
    snowflake_initialization_warehouse: filler?.trim().toLowerCase() === "none" ? null : filler,
    cluster_by: config.clusterBy,
  };
}

function requireWarehouse(config: ModelConfig, settings: RefreshSettings): void {
  if (settings.warehouse_parameter) return;
  throw refusal(config, "has no warehouse to refresh it", 'Set "snowflake_warehouse".');
}

/** Reads and checks the config of a dynamic table. */
export function dynamicTableSettings(model: Value): RefreshSettings {
  const config = new ModelConfig(model);
  const shared = sharedSettings(config);
  requireWarehouse(config, shared);
  const implied = shared.target_lag ? "ENABLE" : "DISABLE";
  const scheduler = oneOf(config, "scheduler", ["ENABLE", "DISABLE"], implied);
  if (scheduler !== implied) {
    const problem = `has the scheduler ${scheduler}, and ${
      shared.target_lag ? "a" : "no"
    } target_lag`;
    throw refusal(config, problem, "Give it a target_lag exactly when its scheduler is enabled.");
  }
  const asGiven = ["row_access_policy", "table_tag", "copy_grants", "immutable_where", "transient"];
  return {
    ...shared,
    ...Object.fromEntries(asGiven.map((key) => [key, config.get(key)])),
    refresh_mode: oneOf(config, "refresh_mode", ["AUTO", "FULL", "INCREMENTAL"]),
    initialize: oneOf(config, "initialize", ["ON_CREATE", "ON_SCHEDULE"]),
    scheduler,
  };
}

/** Reads and checks the config of an interactive table. Without a lag, nothing refreshes it. */
export function interactiveTableSettings(model: Value): RefreshSettings {
  const config = new ModelConfig(model);
  const shared = sharedSettings(config);
  if (!shared.cluster_by) throw refusal(config, "has no clustering keys", 'Set "cluster_by".');
  if (isTruthy(config.get("transient")) || /^iceberg$/i.test(config.text("table_format") ?? "")) {
    const hint = 'Set "transient: false" and "table_format: default" on the model.';
    throw refusal(config, "can be neither transient nor in the Iceberg format", hint);
  }
  if (/^(none)?$/i.test(config.text("target_lag") ?? "")) {
    const unused = { warehouse_parameter: null, snowflake_initialization_warehouse: null };
    return { ...shared, ...unused, target_lag: null, is_dynamic: false };
  }
  requireWarehouse(config, shared);
  return { ...shared, is_dynamic: true };
}
