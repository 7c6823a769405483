import {
  type Data,
  type DataRecord,
  getItem,
  type Method,
  methodTable,
  type Optional,
  toStr,
  toValue,
  type Value,
} from "../../python/mod.ts";
import { type Convert, DataObject, instances, recordOf, type Shape } from "./data_object.ts";
import { configEnums, lowerCaseMembers } from "./enums.ts";

const AGE = instances("Time", { parts: { period: lowerCaseMembers("TimePeriod") } });

/** Converts a source's `freshness`, or a model's. */
export const FRESHNESS: Convert = instances("FreshnessThreshold", {
  parts: { warn_after: AGE, error_after: AGE, build_after: AGE },
});

const PARTS: Shape["parts"] = {
  pre_hook: instances("Hook"),
  post_hook: instances("Hook"),
  docs: instances("Docs"),
  contract: instances("ContractConfig"),
  snapshot_meta_column_names: instances("SnapshotMetaColumnNames"),
  freshness: FRESHNESS,
};

/** The keys that dbt declares for some kind of resource. Any other is the user's or an adapter's. */
const DECLARED: ReadonlySet<string> = new Set(
  `access alias batch_size begin check_cols column_types concurrent_batches contract database
  dbt_valid_to_current delimiter docs enabled entry_point error_if event_time expected_rows
  expected_sql fail_calc freshness full_refresh grants group incremental_strategy limit
  loaded_at_field loaded_at_query lookback materialized meta on_configuration_change on_schema_change
  packages persist_docs post_hook pre_hook quote_columns quoting runtime_version schema severity
  snapshot_meta_column_names static_analysis store_failures store_failures_as strategy tags
  target_database target_schema type unique_key updated_at volatility warn_if where`.split(/\s+/),
);

const PROPERTIES: Shape["properties"] = {
  extra: (fields) =>
    toValue(Object.fromEntries(Object.entries(fields).filter(([key]) => !DECLARED.has(key)))),
  snapshot_table_column_names({ snapshot_meta_column_names: given }): Value | undefined {
    const names = recordOf(given);
    if (!names) return undefined;
    return toValue(Object.fromEntries(Object.keys(names).map((key) => [key, names[key] ?? key])));
  },
};

/** A resource's `config` as an object. A key that is not set reads as None. */
class SettingsObject extends DataObject {
  override getItem(key: Value): Value {
    return this.getAttr(toStr(key)) ?? null;
  }

  override getAttr(name: string): Value | undefined {
    // Unlike a resource's fields, a user's keys may start with an underscore.
    const isHidden = name[0] === "_" && Object.hasOwn(this.fields, name);
    return isHidden ? toValue(this.fields[name]) : super.getAttr(name);
  }

  override findMethod(name: string): Method<never> | undefined {
    return METHODS.get(name) ?? super.findMethod(name);
  }

  override iterate(): string[] {
    return Object.keys(this.fields);
  }

  override length(): number {
    return this.iterate().length;
  }
}

function orElse(found: Value | undefined, fallback: Optional = null): Value {
  return found === undefined ? fallback : found;
}

const METHODS = methodTable<SettingsObject>({
  "get(key, default?)": (self, key: Value, fallback: Optional) =>
    orElse(self.getAttr(toStr(key)), fallback),
  "meta_get(key, default?)": (self, key: Value, fallback: Optional) =>
    orElse(getItem(self.getAttr("meta") ?? null, key), fallback),
});

/** Returns the conversion of the `config` of one kind of resource. */
export function settingsOf(resourceType: string, className: string): Convert {
  return (data: Data) => {
    const fields: DataRecord = Object.fromEntries(
      Object.entries(recordOf(data) ?? {})
        .map(([key, item]) => [key.replace(/^(pre|post)-hook$/, "$1_hook"), item]),
    );
    const parts = { ...PARTS, ...configEnums(resourceType) };
    const shape = { className, parts, properties: PROPERTIES, serialized: () => data };
    return new SettingsObject(shape, fields);
  };
}
