import { type AdapterHost, field, type Methods } from "../../../adapters/template/mod.ts";
import type { Catalog } from "../../../config/mod.ts";
import { didYouMean } from "../../../errors/mod.ts";
import {
  isTruthy,
  methodTable,
  Namespace,
  toStr,
  toValue,
  type Value,
  valueError,
} from "../../../python/mod.ts";
import { ModelConfig } from "./model_config.ts";

/** The values of a relation's `table_format`. */
export const [NATIVE_FORMAT, ICEBERG_FORMAT] = ["DEFAULT", "ICEBERG"];

type Settings = Record<string, Value>;
type Builder = (config: ModelConfig, catalog: Catalog, host: AdapterHost) => Settings;

const unconfigured = (name: string, catalog_type: string): Catalog => ({
  ...{ name, catalog_name: name, catalog_type, adapter_properties: {} },
  ...{ external_volume: null, table_format: null, file_format: null },
});

/** The catalogs that need no entry in catalogs.yml: for native tables, and for Iceberg tables. */
const [NATIVE, BUILT_IN] = [
  unconfigured("INFO_SCHEMA", "INFO_SCHEMA"),
  unconfigured("SNOWFLAKE", "BUILT_IN"),
];

/** Returns each of the space-separated `keys` as the model sets it, or else as its catalog does. */
function inherited(config: ModelConfig, { adapter_properties }: Catalog, keys: string): Settings {
  const value = (key: string) => config.get(key) ?? toValue(adapter_properties[key] ?? null);
  return Object.fromEntries(keys.split(/\s+/).map((key) => [key, value(key)]));
}

function changeTracking(config: ModelConfig, catalog: Catalog): string | null {
  const { change_tracking: given } = inherited(config, catalog, "change_tracking");
  if (given === null) return null;
  if (/^(true|false)$/i.test(toStr(given))) return toStr(given).toUpperCase();
  throw valueError(`"change_tracking" must be true or false, but is "${toStr(given)}"`);
}

function clustering(config: ModelConfig): Settings {
  const automatic_clustering = isTruthy(config.get("automatic_clustering"));
  return { cluster_by: config.clusterBy, automatic_clustering };
}

function baseLocation(config: ModelConfig): string {
  const { model } = config;
  const [root, subpath] = [config.text("base_location_root"), config.text("base_location_subpath")];
  const name = field(model, "alias") ?? field(model, "name");
  return [root ?? "_dbt", field(model, "schema"), name, subpath].filter(Boolean).join("/");
}

const BUILDERS: Record<string, Builder> = {
  INFO_SCHEMA: (config, catalog) => ({
    catalog_name: NATIVE.name,
    table_format: NATIVE_FORMAT,
    ...clustering(config),
    is_transient: config.isTransient && !asksForIceberg(config),
    change_tracking: changeTracking(config, catalog),
  }),
  BUILT_IN(config, catalog, host): Settings {
    const tracking = changeTracking(config, catalog);
    if (tracking === "FALSE" && !host.parsing) {
      host.warn("AdapterEventWarning", "Ignoring change_tracking: Iceberg tables always have it");
    }
    return {
      catalog_name: BUILT_IN.name,
      catalog_database: catalog.catalog_database ?? null,
      ...clustering(config),
      ...inherited(
        config,
        catalog,
        `iceberg_version storage_serialization_policy max_data_extension_time_in_days
        data_retention_time_in_days`,
      ),
      external_volume: config.text("external_volume") ?? catalog.external_volume,
      base_location: baseLocation(config),
      partition_by: config.get("partition_by"),
      is_transient: false,
      change_tracking: tracking === "FALSE" ? null : tracking,
    };
  },
  ICEBERG_REST(config, catalog): Settings {
    const { name, adapter_properties: properties } = catalog;
    const refused = ["cluster_by", "external_volume"].find((key) => isTruthy(config.get(key)));
    if (refused) {
      throw valueError(`A table in the linked catalog "${name}" cannot have "${refused}"`);
    }
    if (!properties.catalog_linked_database) {
      const hint = "Give it among the adapter_properties in catalogs.yml.";
      throw valueError(`The catalog "${name}" has no "catalog_linked_database"`, hint);
    }
    return {
      catalog_name: name.toUpperCase(),
      catalog_database: catalog.catalog_database ?? null,
      catalog_linked_database: toValue(properties.catalog_linked_database),
      catalog_linked_database_type: toValue(properties.catalog_linked_database_type ?? null),
      ...inherited(
        config,
        catalog,
        "iceberg_version target_file_size auto_refresh max_data_extension_time_in_days",
      ),
      partition_by: config.get("partition_by"),
    };
  },
};

function asksForIceberg(config: ModelConfig): boolean {
  return config.text("table_format")?.toUpperCase() === ICEBERG_FORMAT;
}

/** The second format of catalogs.yml names a catalog's product. The first names how it is reached. */
function inFirstFormat(catalog: Catalog): Catalog {
  const { is_v2, catalog_type: type, catalog_database } = catalog;
  if (is_v2 && type === "horizon") return { ...catalog, catalog_type: "BUILT_IN" };
  if (!is_v2 || !["glue", "unity", "iceberg_rest"].includes(type)) return catalog;
  const adapter_properties = {
    ...catalog.adapter_properties,
    ...catalog_database && { catalog_linked_database: catalog_database },
    ...type !== "iceberg_rest" && { catalog_linked_database_type: type },
  };
  return { ...catalog, catalog_type: "ICEBERG_REST", adapter_properties };
}

function catalogNamed({ catalogs = [] }: AdapterHost, name: string): Catalog {
  const all = [...catalogs.map(inFirstFormat), NATIVE, BUILT_IN];
  const found = all.find((each) => each.name.toUpperCase() === name.toUpperCase());
  if (found) return { ...found, catalog_type: found.catalog_type.toUpperCase() };
  const hint = didYouMean(name, all.map((each) => each.name)) ?? "Declare it in catalogs.yml.";
  throw valueError(`There is no catalog "${name}"`, hint);
}

/** The methods that tell where, and in what format, a model's table is kept. */
export const CATALOG_METHODS: Methods = methodTable<AdapterHost>({
  "get_catalog_integration(name)"(host, name: Value) {
    const catalog = catalogNamed(host, toStr(name));
    const all = Object.entries({ ...catalog.adapter_properties, ...catalog });
    return new Namespace(
      "CatalogIntegration",
      Object.fromEntries(all.map(([key, data]) => [key, toValue(data)])),
    );
  },
  "build_catalog_relation(model)"(host, model: Value) {
    if (field(model, "config") === null) return null;
    const config = new ModelConfig(model);
    const usual = asksForIceberg(config) ? BUILT_IN : NATIVE;
    const catalog = catalogNamed(host, config.text("catalog_name") ?? usual.name);
    const { name, catalog_type } = catalog;
    if (!Object.hasOwn(BUILDERS, catalog_type)) {
      const hint = `Use one of ${Object.keys(BUILDERS).join(", ").toLowerCase()}.`;
      throw valueError(`The catalog_type of "${name}" is not one of Snowflake's`, hint);
    }
    return new Namespace("CatalogRelation", {
      ...{ catalog_type, table_format: ICEBERG_FORMAT, external_volume: null, file_format: null },
      ...BUILDERS[catalog_type](config, catalog, host),
    });
  },
});
