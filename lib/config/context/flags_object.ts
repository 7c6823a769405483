import { type Flags, optionsOf } from "../../flags/mod.ts";
import { type Data, Namespace, toValue, type Value } from "../../python/mod.ts";

/** The flags that templates may read. Any other is undefined, as in dbt. */
const VISIBLE: ReadonlyMap<string, keyof Flags> = new Map(
  ([
    "cache_selected_only",
    "debug",
    "empty",
    "fail_fast",
    "full_refresh",
    "indirect_selection",
    "introspect",
    "invocation_command",
    "log_cache_events",
    "log_format",
    "log_path",
    "partial_parse",
    "printer_width",
    "profiles_dir",
    "quiet",
    "require_sql_header_in_test_configs",
    "send_anonymous_usage_stats",
    "static_parser",
    "store_failures",
    "target_path",
    "use_colors",
    "use_experimental_parser",
    "version_check",
    "warn_error",
    "warn_error_options",
    "which",
    "write_json",
  ] as const).map((name) => [name.toUpperCase(), name]),
);

/** Returns the template's `flags`. */
export function flagsObject(flags: Flags): Value {
  return new Namespace("Namespace", (attribute) => {
    if (attribute === "NO_PRINT") return flags.print ? null : true;
    if (attribute === "WARN_ERROR") return flags.warn_error || null;
    if (attribute === "EMPTY" && !optionsOf(flags.which).has("empty")) return null;
    const name = VISIBLE.get(attribute);
    return name && toValue(flags[name] as Data);
  });
}
