import { field, Relation } from "../../../adapters/template/mod.ts";
import {
  callMethod,
  isTruthy,
  type Method,
  methodTable,
  Namespace,
  toStr,
  type Value,
  valueError,
} from "../../../python/mod.ts";
import { ICEBERG_FORMAT } from "./catalogs.ts";
import { DYNAMIC_TABLE, INTERACTIVE_TABLE, refreshChanges } from "./refresh_changes.ts";
import { dynamicTableSettings, interactiveTableSettings } from "./refresh_settings.ts";

const isIceberg = ({ fields }: Relation) => fields.extra?.table_format === ICEBERG_FORMAT;

/** A relation that may be a dynamic table, or in the Iceberg format. */
export class SnowflakeRelation extends Relation {
  protected override timeBound(column: string, operator: ">=" | "<", time: string): string {
    return `${column} ${operator} to_timestamp_tz('${time}')`;
  }

  override getAttr(name: string): Value | undefined {
    const { type } = this.fields;
    switch (name) {
      case "is_dynamic_table":
      case "is_materialized_view":
        return type === "dynamic_table";
      case "is_interactive_table":
        return type === "interactive_table";
      case "is_iceberg_format":
        return isIceberg(this);
      case "can_be_renamed":
        return !isIceberg(this) && super.getAttr(name);
    }
    return METHODS.has(name) ? undefined : super.getAttr(name);
  }

  override findMethod(name: string): Method<Relation> | undefined {
    return METHODS.get(name) ?? super.findMethod(name);
  }
}

const METHODS = methodTable<Relation>({
  "as_case_sensitive()": (self) => self.asStored(),
  "get_ddl_prefix_for_alter()": (self) => isIceberg(self) ? "iceberg" : "",
  "get_ddl_prefix_for_create(config, temporary)"(self, config: Value, temporary: Value) {
    if (isTruthy(temporary)) return "temporary";
    if (isIceberg(self)) return "iceberg";
    return isTruthy(callMethod(config, "get", ["transient", true])) ? "transient" : "";
  },
  // `create or replace table` replaces only a table of the same format.
  "needs_to_drop(old_relation)": (self, old: Value) =>
    old instanceof Relation && (old.fields.type !== "table" || isIceberg(old) !== isIceberg(self)),
  "from_config(config)"(_self, model: Value) {
    const kind = toStr(field(field(model, "config"), "materialized"));
    if (kind === "dynamic_table") return new Namespace("Settings", dynamicTableSettings(model));
    if (kind === "interactive_table") {
      return new Namespace("Settings", interactiveTableSettings(model));
    }
    throw valueError(`from_config() takes a dynamic or interactive table, but got a ${kind}`);
  },
  "dynamic_table_config_changeset(relation_results, relation_config)": (_self, shown, model) =>
    refreshChanges(DYNAMIC_TABLE, field(shown, "dynamic_table"), dynamicTableSettings(model)),
  "interactive_table_config_changeset(relation_results, relation_config)": (_self, shown, model) =>
    refreshChanges(
      INTERACTIVE_TABLE,
      field(shown, "interactive_table"),
      interactiveTableSettings(model),
    ),
});
