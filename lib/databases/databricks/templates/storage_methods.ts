import { type AdapterHost, field, type Methods } from "../../../adapters/template/mod.ts";
import {
  callMethod,
  Dict,
  isTruthy,
  methodTable,
  type Optional,
  toList,
  toStr,
  type Value,
} from "../../../python/mod.ts";

/** These let Iceberg's clients read a Delta table. */
const UNIFORM_PROPERTIES = {
  "delta.enableIcebergCompatV2": "true",
  "delta.universalFormat.enabledFormats": "iceberg",
};

const setting = (config: Value, name: string): Value => callMethod(config, "get", [name]);
const isIceberg = (config: Value): boolean => setting(config, "table_format") === "iceberg";
const isManaged = (host: AdapterHost): boolean => Boolean(host.behavior?.use_managed_iceberg);

/** What a project's own forms of dbt-databricks' macros ask of `adapter`. */
export const STORAGE_METHODS: Methods = methodTable<AdapterHost>({
  "resolve_file_format(config)"(host, config: Value) {
    if (isIceberg(config)) return isManaged(host) ? "parquet" : "delta";
    return setting(config, "file_format") ?? "delta";
  },
  "is_uniform(config)": (host, config: Value) => isIceberg(config) && !isManaged(host),
  "update_tblproperties_for_uniform_iceberg(config, tblproperties?)"(
    _host,
    config: Value,
    given: Optional,
  ) {
    const own = isTruthy(given) ? given : setting(config, "tblproperties");
    const added = isIceberg(config) ? Object.entries(UNIFORM_PROPERTIES) : [];
    return new Dict([...own instanceof Dict ? own.entries() : [], ...added]);
  },
  "get_persist_doc_columns(existing_columns, columns)"(_host, existing: Value, columns: Value) {
    const documented = new Map(
      Array.from((columns as Dict).entries(), ([name, it]) => [toStr(name).toLowerCase(), it]),
    );
    return new Dict(
      toList(existing).flatMap((column): [Value, Value][] => {
        const name = field(column, "column");
        const entry = documented.get(toStr(name).toLowerCase());
        const isStale = entry && field(entry, "description") !== (field(column, "comment") ?? "");
        return isStale ? [[name, entry]] : [];
      }),
    );
  },
});
