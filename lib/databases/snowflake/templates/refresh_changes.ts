import { field, optionalText } from "../../../adapters/template/mod.ts";
import { isTruthy, Namespace, toList, type Value } from "../../../python/mod.ts";
import type { RefreshSettings } from "./refresh_settings.ts";

/** How one setting is compared with what `show` says of the table. */
interface Comparison {
  /** Its key among the model's settings, and its column in `show`. */
  keys: [wanted: string, shown: string];
  /** Gives the same text for spellings that mean the same. */
  normal(text: string): string;
  /** Whether the difference calls for nothing, or for a new table. */
  ignored?(wanted: Value, shown: Value): boolean;
  rebuilds?(wanted: Value, shown: Value): boolean;
}

const SECONDS: Record<string, number> = { second: 1, minute: 60, hour: 3600, day: 86_400 };
const upper = (text: string) => text.toUpperCase();

/** Snowflake shows a lag in its own units, as "1 hour 30 minutes" for "90 minutes". */
function lag(text: string): string {
  const parts = Array.from(text.toLowerCase().matchAll(/(\d+)\s*(second|minute|hour|day)/g));
  const total = parts.reduce((sum, [, count, unit]) => sum + Number(count) * SECONDS[unit], 0);
  return parts.length > 0 ? String(total) : upper(text);
}

const warehouse = (text: string) => upper(text.replace(/^"(.*)"$/s, "$1").replaceAll('""', '"'));

/** Keys are shown as `LINEAR(a, b)` or `(a, b)`. Outside quotes, case and spaces mean nothing. */
function clusterKeys(text: string): string {
  const tokens = text.match(/'[^']*'|"[^"]*"|[\w$]+|\S/g) ?? [];
  const words = tokens.map((token) => /^['"]/.test(token) ? token : upper(token));
  const inner = words[0] === "LINEAR" ? words.slice(1) : words;
  let depth = 0;
  const closesAt = inner.findIndex((word) => (depth += +(word === "(") - +(word === ")")) === 0);
  return (inner[0] === "(" && closesAt === inner.length - 1 ? inner.slice(1, -1) : words).join(" ");
}

const FILLER: Comparison = {
  keys: ["snowflake_initialization_warehouse", "initialization_warehouse"],
  normal: warehouse,
};
const always = () => true;

/** The settings of a dynamic table that can change, by their names in a set of changes. */
export const DYNAMIC_TABLE: Record<string, Comparison> = {
  // A lag is removed by disabling the scheduler.
  target_lag: { keys: ["target_lag", "target_lag"], normal: lag, ignored: (wanted) => !wanted },
  snowflake_warehouse: { keys: ["warehouse_parameter", "warehouse"], normal: warehouse },
  snowflake_initialization_warehouse: FILLER,
  refresh_mode: {
    keys: ["refresh_mode", "refresh_mode"],
    normal: upper,
    ignored: (wanted) => wanted === "AUTO",
    rebuilds: always,
  },
  scheduler: { keys: ["scheduler", "scheduler"], normal: upper },
  immutable_where: {
    keys: ["immutable_where", "immutable_where"],
    normal: (text) => text.replace(/^immutable where \((.*)\)$/is, "$1"),
  },
  cluster_by: { keys: ["cluster_by", "cluster_by"], normal: clusterKeys },
  transient: {
    keys: ["transient", "transient"],
    normal: upper,
    ignored: (wanted, shown) => wanted === null || shown === null,
    rebuilds: always,
  },
};

/** The same for an interactive table. */
export const INTERACTIVE_TABLE: Record<string, Comparison> = {
  target_lag: {
    keys: ["target_lag", "target_lag"],
    normal: lag,
    rebuilds: (wanted, shown) => !wanted || !shown,
  },
  refresh_warehouse: { keys: ["warehouse_parameter", "refresh_warehouse"], normal: warehouse },
  snowflake_initialization_warehouse: FILLER,
  cluster_by: { keys: ["cluster_by", "cluster_by"], normal: clusterKeys, rebuilds: always },
};

function shownValue(row: Value, column: string): Value {
  const value = field(row, column);
  // Older accounts show no scheduler.
  if (column === "scheduler") {
    return value ?? (isTruthy(field(row, "target_lag")) ? "ENABLE" : "DISABLE");
  }
  return typeof value === "string" && /^\s*(none)?\s*$/i.test(value) ? null : value;
}

/** Returns what must change for the table that `shown` describes to have `settings`, or `null`. */
export function refreshChanges(
  comparisons: Record<string, Comparison>,
  shown: Value,
  settings: RefreshSettings,
): Value {
  const [row] = toList(field(shown, "rows"));
  const changes: Record<string, Value> = {};
  let requires_full_refresh = false;
  for (const [name, { keys, normal, ignored, rebuilds }] of Object.entries(comparisons)) {
    const [wanted, present] = [settings[keys[0]], shownValue(row, keys[1])];
    const [goal, state] = [wanted, present].map((each) => normal(optionalText(each)?.trim() ?? ""));
    changes[name] = null;
    if (goal === state || ignored?.(wanted, present)) continue;
    const isRebuilt = rebuilds?.(wanted, present) ?? false;
    changes[name] = new Namespace("Change", { context: wanted, requires_full_refresh: isRebuilt });
    requires_full_refresh ||= isRebuilt;
  }
  if (!Object.values(changes).some(Boolean)) return null;
  return new Namespace("Changes", { ...changes, requires_full_refresh, has_changes: true });
}
