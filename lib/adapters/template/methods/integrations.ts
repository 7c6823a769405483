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
import type { AdapterHost, Methods } from "../adapter_host.ts";
import { field } from "../arguments.ts";

/** The settings of a catalog that a model's own config can override. */
const MODEL_SETTINGS = ["file_format", "table_format", "external_volume"];

function integrationOf({ catalogs = [] }: AdapterHost, given: Value): Record<string, Value> {
  const name = toStr(given);
  const catalog = catalogs.find((each) => each.name === name);
  if (!catalog) {
    const hint = didYouMean(name, catalogs.map((each) => each.name));
    throw valueError(`There is no catalog "${name}"`, hint ?? "Declare it in catalogs.yml.");
  }
  return Object.fromEntries(Object.entries(catalog).map(([key, data]) => [key, toValue(data)]));
}

/** The methods that read catalogs.yml. */
export const INTEGRATION_METHODS: Methods = methodTable<AdapterHost>({
  "get_catalog_integration(name)": (host, name: Value) =>
    new Namespace("CatalogIntegration", integrationOf(host, name)),
  // The node is read only where it can matter: the parser reuses names that do not depend on it.
  "catalog_database_of(node)"({ catalogs = [] }, node: Value) {
    const placed = catalogs.filter(({ catalog_database }) => catalog_database);
    const config = placed.length > 0 ? field(node, "config") : null;
    const name = toStr(field(config, "catalog_name") ?? field(config, "catalog") ?? "")
      .toLowerCase();
    return placed.find((each) => each.name.toLowerCase() === name)?.catalog_database ?? null;
  },
  "build_catalog_relation(config)"(host, model: Value) {
    const config = field(model, "config");
    const name = field(config, "catalog_name") ?? field(config, "catalog");
    if (!isTruthy(name)) return null;
    const settings = integrationOf(host, name);
    for (const key of MODEL_SETTINGS) settings[key] = field(config, key) ?? settings[key];
    return new Namespace("CatalogRelation", settings);
  },
});
