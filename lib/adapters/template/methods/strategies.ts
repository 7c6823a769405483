import {
  callMethod,
  getItem,
  isTruthy,
  methodTable,
  type Optional,
  toStr,
  type Value,
  valueError,
} from "../../../python/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";
import type { AdapterHost, Methods } from "../adapter_host.ts";
import { field, optionalText } from "../arguments.ts";
import { columnsOf } from "./columns.ts";
import { STORED_ROW_METHODS } from "./stored_rows.ts";

const BUILT_IN_STRATEGIES = ["append", "delete+insert", "merge", "insert_overwrite", "microbatch"];
const SNAPSHOT_COLUMNS = ["dbt_scd_id", "dbt_valid_from", "dbt_valid_to"];
const HARD_DELETES = ["ignore", "invalidate", "new_record"];

function checkSnapshot(
  host: AdapterHost,
  relation: Value,
  names: Optional,
  needed: string[],
): null {
  const present = [...columnsOf(host, relation, "The snapshot").keys()].map((n) => n.toLowerCase());
  const missing = needed.map((name) => optionalText(field(names, name)) ?? name)
    .filter((name) => !present.includes(name.toLowerCase()));
  if (missing.length === 0) return null;
  throw valueError(
    `${toStr(relation)} is not a table that this snapshot can continue: it lacks ${
      missing.join(", ")
    }`,
    'Add the columns, name the existing ones in "snapshot_meta_column_names", or drop the table.',
  );
}

/** The methods behind incremental models and snapshots. */
export const STRATEGY_METHODS: Methods = methodTable<AdapterHost>({
  ...STORED_ROW_METHODS,
  "valid_incremental_strategies()": ({ dialect }) => [...dialect.incrementalStrategies],
  "get_incremental_strategy_macro(model_context, strategy)"(host, context: Value, given: Value) {
    const strategy = optionalText(given) ?? "default";
    const { type, incrementalStrategies: supported } = host.dialect;
    const choices = `Use one of ${supported.join(", ")}`;
    const ownMicrobatch = strategy === "microbatch" &&
      host.behavior?.require_batched_execution_for_custom_microbatch_strategy === true;
    if (BUILT_IN_STRATEGIES.includes(strategy) && !supported.includes(strategy) && !ownMicrobatch) {
      const message = `The incremental strategy "${strategy}" does not work on ${type}`;
      throw new SluiceError("Runtime", message, { hint: `${choices}.` });
    }
    const name = `get_incremental_${strategy.replaceAll("+", "_")}_sql`;
    const macro = getItem(context, name);
    if (macro !== undefined) return macro;
    throw new SluiceError("Runtime", `There is no incremental strategy "${strategy}"`, {
      hint: `${choices}, or define the macro ${name}.`,
    });
  },
  "valid_snapshot_target(relation, column_names?)": (host, relation: Value, names: Optional) =>
    checkSnapshot(host, relation, names, SNAPSHOT_COLUMNS),
  "assert_valid_snapshot_target_given_strategy(relation, column_names, strategy)"(
    host,
    relation: Value,
    names: Value,
    strategy: Value,
  ) {
    const extra = field(strategy, "hard_deletes") === "new_record" ? ["dbt_is_deleted"] : [];
    return checkSnapshot(host, relation, names, [...SNAPSHOT_COLUMNS, ...extra]);
  },
  "get_hard_deletes_behavior(config)"(_host, config: Value) {
    const legacy = callMethod(config, "get", ["invalidate_hard_deletes"]);
    const mode = optionalText(callMethod(config, "get", ["hard_deletes"]));
    if (legacy !== null && mode !== null) {
      throw valueError(
        'A snapshot cannot have both "hard_deletes" and "invalidate_hard_deletes"',
        'Keep only "hard_deletes".',
      );
    }
    if (mode === null) return isTruthy(legacy) ? "invalidate" : "ignore";
    if (HARD_DELETES.includes(mode)) return mode;
    throw valueError(
      `"hard_deletes" cannot be "${mode}"`,
      `Use one of ${HARD_DELETES.join(", ")}.`,
    );
  },
  "batch_id_for_model(model)": (_host, model: Value) =>
    (optionalText(field(field(model, "batch"), "event_time_start")) ?? "")
      .replace(/[-:+]/g, "").replace(/[ T]/, "_"),
});
