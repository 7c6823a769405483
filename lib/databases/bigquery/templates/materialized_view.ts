import { field, type Relation } from "../../../adapters/template/mod.ts";
import {
  Dict,
  equals,
  Float,
  functionTable,
  isTruthy,
  methodTable,
  Namespace,
  toFloat,
  toStr,
  toValue,
  type Value,
} from "../../../python/mod.ts";
import type { TableResource } from "../rest/resources.ts";
import { described, optionsOf, pairList, quoted } from "./options.ts";
import { clusterColumns, parsePartition, samePartitions } from "./partition.ts";

const DEFAULT_MINUTES = 30;

function timestamp(milliseconds: number): string {
  return `TIMESTAMP '${
    new Date(milliseconds).toISOString().replace("T", " ").replace("Z", "000")
  } UTC'`;
}

/** Returns the options of a view, given its settings under the names of a model's config. */
function optionsFrom(get: (name: string) => Value): Dict {
  const refreshes = toStr(get("enable_refresh")).toLowerCase() !== "false";
  const minutes = refreshes ? get("refresh_interval_minutes") : null;
  const [hours, key, description] = ["hours_to_expiration", "kms_key_name", "description"].map(get);
  return optionsOf({
    enable_refresh: refreshes,
    refresh_interval_minutes: minutes === null ? DEFAULT_MINUTES : new Float(toFloat(minutes)),
    expiration_timestamp: isTruthy(hours)
      ? timestamp(Date.now() + toFloat(hours) * 3_600_000)
      : get("expiration_timestamp"),
    max_staleness: refreshes ? get("max_staleness") : null,
    kms_key_name: key && quoted(key),
    description: description === null ? null : described(description),
    labels: pairList(get("labels")),
    tags: pairList(get("resource_tags")),
  });
}

function optionsObject(options: Dict): Value {
  const methods = functionTable({ "as_ddl_dict()": () => options });
  return new Namespace(
    "BigQueryOptionsConfig",
    (name) => options.get(name) ?? methods[name] ?? null,
  );
}

function clusterObject(columns: string[]): Value {
  return columns.length > 0 ? new Namespace("BigQueryClusterConfig", { fields: columns }) : null;
}

function configuredOptions(model: Value): Dict {
  const config = field(model, "config");
  const documents = isTruthy(field(config, "persist_docs"));
  return optionsFrom((name) => name === "description" && !documents ? null : field(config, name));
}

/** A materialized view as it is in BigQuery. */
export class ExistingView extends Namespace {
  readonly options: Dict;

  constructor(readonly table: TableResource) {
    const { materializedView: view, expirationTime: expires, tableReference: name } = table;
    const settings = toValue({
      enable_refresh: view?.enableRefresh ?? true,
      refresh_interval_minutes: Number(view?.refreshIntervalMs ?? DEFAULT_MINUTES * 60_000) /
        60_000,
      expiration_timestamp: expires ? timestamp(Number(expires)) : null,
      kms_key_name: table.encryptionConfiguration?.kmsKeyName ?? null,
      description: table.description ?? null,
      labels: table.labels ?? null,
      resource_tags: table.resourceTags ?? null,
    });
    const options = optionsFrom((key) => field(settings, key));
    super("BigQueryMaterializedViewConfig", {
      project_id: name.projectId,
      dataset_id: name.datasetId,
      table_id: name.tableId,
      options: optionsObject(options),
      cluster: clusterObject(table.clustering?.fields ?? []),
    });
    this.options = options;
  }
}

/** Labels and tags are the same in any order. */
function sameOptions(one: Dict, other: Dict): boolean {
  const comparable = (options: Dict) =>
    new Dict(
      Array.from(
        options.entries(),
        ([name, value]) => [name, Array.isArray(value) ? value.map(toStr).sort() : value],
      ),
    );
  return equals(comparable(one), comparable(other));
}

/** The methods of a relation that compare a materialized view with its model. */
export const VIEW_METHODS = methodTable<Relation>({
  "materialized_view_from_relation_config(relation_config)"(_self, model: Value) {
    const config = field(model, "config");
    return new Namespace("BigQueryMaterializedViewConfig", {
      options: optionsObject(configuredOptions(model)),
      partition: parsePartition(field(config, "partition_by")),
      cluster: clusterObject(clusterColumns(field(config, "cluster_by"))),
    });
  },
  "materialized_view_config_changeset(existing_materialized_view, relation_config)"(
    _self,
    existing: Value,
    model: Value,
  ) {
    if (!(existing instanceof ExistingView)) return null;
    const [config, options] = [field(model, "config"), configuredOptions(model)];
    const columns = clusterColumns(field(config, "cluster_by"));
    const change = (same: boolean, context: Value) =>
      same ? null : new Namespace("RelationConfigChange", { action: "alter", context });
    const changes = {
      options: change(sameOptions(options, existing.options), optionsObject(options)),
      partition: change(
        samePartitions(existing.table, parsePartition(field(config, "partition_by"))),
        null,
      ),
      cluster: change(
        equals(columns.toSorted(), existing.table.clustering?.fields?.toSorted() ?? []),
        clusterObject(columns),
      ),
    };
    const requires_full_refresh = Boolean(changes.partition ?? changes.cluster);
    if (!requires_full_refresh && !changes.options) return null;
    return new Namespace("BigQueryMaterializedViewConfigChangeset", {
      ...changes,
      requires_full_refresh,
      has_changes: true,
    });
  },
});
