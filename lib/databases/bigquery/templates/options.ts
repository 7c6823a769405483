import {
  type AdapterHost,
  COMMON_METHODS,
  field,
  type Methods,
  optionalText,
} from "../../../adapters/template/mod.ts";
import {
  callMethod,
  contains,
  Dict,
  isTruthy,
  methodTable,
  Namespace,
  NO_KWARGS,
  type Optional,
  pairsOf,
  toStr,
  Tuple,
  type Value,
  valueError,
} from "../../../python/mod.ts";
import { escapeText } from "../literals.ts";

/** The catalogs that exist without catalogs.yml, each with its table and file format. */
const BUILT_IN_CATALOGS: Record<string, [type: string, table: string, file: string]> = {
  info_schema: ["INFO_SCHEMA", "default", "default"],
  managed_iceberg: ["biglake_metastore", "iceberg", "parquet"],
};
const TEMPORARY_HOURS = 12;

/** Returns a text as an option's value. */
export function quoted(text: Value): string {
  return `'${escapeText(toStr(text))}'`;
}

/** Returns a description as an option's value, in ASCII. */
export function described(text: Value): string {
  const escaped = JSON.stringify(toStr(text)).slice(1, -1).replace(/[^\0-\x7f]/gu, (character) => {
    const code = character.codePointAt(0)!.toString(16);
    return code.length > 4 ? `\\U${code.padStart(8, "0")}` : `\\u${code.padStart(4, "0")}`;
  });
  return `"""${escaped}"""`;
}

/** Returns labels or tags as an option's value. A later mapping overrides an earlier one. */
export function pairList(...mappings: Value[]): Tuple[] {
  const merged = new Dict(mappings.flatMap((each) => isTruthy(each) ? [...pairsOf(each)] : []));
  return Array.from(merged.entries(), (pair) => new Tuple(pair));
}

const expiry = (hours: Value) =>
  `TIMESTAMP_ADD(CURRENT_TIMESTAMP(), INTERVAL ${toStr(hours)} hour)`;

/** Drops the options that have no value. */
export function optionsOf(all: Record<string, Value>): Dict {
  return new Dict(Object.entries(all).filter(([, value]) => value !== null));
}

function commonOptions(config: Value, node: Value, temporary: boolean): Record<string, Value> {
  const get = (name: string) => callMethod(config, "get", [name]);
  const unlessEmpty = (pairs: Tuple[]) => pairs.length > 0 ? pairs : null;
  const hours = get("hours_to_expiration");
  const documents = isTruthy(callMethod(config, "persist_relation_docs", [])) &&
    contains(node, "description");
  return {
    ...hours !== null && !temporary && { expiration_timestamp: expiry(hours) },
    description: documents ? described(field(node, "description")) : null,
    labels: unlessEmpty(pairList(isTruthy(get("labels_from_meta")) && get("meta"), get("labels"))),
    tags: unlessEmpty(pairList(get("resource_tags"))),
  };
}

/** Returns where a model's table is kept: in BigQuery's own storage, or in a bucket. */
function catalogOf(host: AdapterHost, model: Value): Value {
  const config = field(model, "config");
  if (!isTruthy(config)) return null;
  const setting = (name: string) => optionalText(field(config, name));
  const name = setting("catalog_name") || setting("catalog") || "info_schema";
  const [catalog_type, table_format, file_format] = Object.hasOwn(BUILT_IN_CATALOGS, name)
    ? BUILT_IN_CATALOGS[name]
    : [];
  const declared = catalog_type
    ? null
    : COMMON_METHODS.get("get_catalog_integration")!(host, [name], NO_KWARGS);
  const volume = field(declared, "external_volume");
  const folders = [
    setting("base_location_root") || "_dbt",
    field(model, "schema"),
    field(model, "name"),
    setting("base_location_subpath"),
  ];
  return new Namespace("BigQueryCatalogRelation", {
    catalog_type: catalog_type ?? field(declared, "catalog_type"),
    catalog_name: field(declared, "catalog_name") ?? name,
    table_format: table_format ?? field(declared, "table_format"),
    file_format: file_format ?? field(declared, "file_format"),
    external_volume: volume,
    storage_uri: setting("storage_uri") ||
      volume && [volume, ...folders].filter(Boolean).map(toStr).join("/"),
  });
}

function icebergOptions(catalog: Value): Record<string, Value> {
  if (field(catalog, "table_format") !== "iceberg") return {};
  if (!field(catalog, "storage_uri")) {
    throw valueError(
      "An Iceberg table needs a place for its files",
      'Give its catalog an "external_volume" in catalogs.yml, or the model a "storage_uri".',
    );
  }
  const names = ["table_format", "file_format", "storage_uri"];
  return Object.fromEntries(names.map((name) => [name, quoted(field(catalog, name))]));
}

/** The methods that turn a config into what `OPTIONS(...)` holds. */
export const OPTION_METHODS: Methods = methodTable<AdapterHost>({
  "get_common_options(config, node, temporary?)": (
    _host,
    config: Value,
    node: Value,
    temporary: Optional,
  ) => optionsOf(commonOptions(config, node, isTruthy(temporary))),
  "get_view_options(config, node)"(_host, config: Value, node: Value) {
    if (isTruthy(callMethod(config, "get", ["enable_change_history"]))) {
      throw valueError(
        "A view keeps no change history",
        'Remove "enable_change_history", or make it a table.',
      );
    }
    return optionsOf(commonOptions(config, node, false));
  },
  "get_table_options(config, node, temporary)"(host, config: Value, node: Value, temporary: Value) {
    const get = (name: string) => callMethod(config, "get", [name]);
    const key = get("kms_key_name");
    const common = {
      ...commonOptions(config, node, isTruthy(temporary)),
      kms_key_name: key && quoted(key),
    };
    if (isTruthy(temporary)) {
      return optionsOf({ ...common, expiration_timestamp: expiry(TEMPORARY_HOURS) });
    }
    return optionsOf({
      ...common,
      require_partition_filter: get("partition_by") === null
        ? null
        : get("require_partition_filter"),
      partition_expiration_days: get("partition_expiration_days"),
      enable_change_history: get("enable_change_history"),
      ...icebergOptions(catalogOf(host, field(config, "model"))),
    });
  },
  "build_catalog_relation(model)": catalogOf,
});
