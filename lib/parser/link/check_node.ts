import { SluiceError } from "../../errors/mod.ts";
import type { FunctionNode, ManifestNode, ModelNode, SnapshotConfig } from "../../manifest/mod.ts";
import { isTagged, PyDateTime, tagged, toJson } from "../../python/mod.ts";
import type { NodeProperties } from "../properties/node_properties.ts";
import type { ParseSession } from "../session.ts";

const STRATEGY = "get_incremental_microbatch_sql";
const BATCH_SIZES = ["hour", "day", "month", "year"];

/** Checks what only a new node's final config can show. A disabled node is left alone. */
export function checkNode(session: ParseSession, node: ManifestNode, said?: NodeProperties): void {
  if (!node.config.enabled) return;
  if (node.resource_type === "snapshot") checkSnapshot(node.config);
  if (node.resource_type === "function") checkLanguage(session, node);
  if (node.resource_type !== "model") return;
  if (node.access === "public" && node.config.materialized === "ephemeral") {
    const hint = "Materialize it, or make it protected.";
    throw session.error(said?.origin, "An ephemeral model cannot be public", hint);
  }
  if (runsInBatches(session, node)) completeMicrobatch(node);
}

export function isMicrobatch({ config }: ManifestNode): boolean {
  return config.materialized === "incremental" && config.incremental_strategy === "microbatch";
}

/** A project with a microbatch strategy of its own runs it once, unless a flag says otherwise. */
export function runsInBatches(session: ParseSession, node: ManifestNode): boolean {
  if (!isMicrobatch(node)) return false;
  return session.flags.require_batched_execution_for_custom_microbatch_strategy ||
    session.macros.find(undefined, STRATEGY) === `macro.dbt.${STRATEGY}`;
}

function checkLanguage(
  { macros, settings }: ParseSession,
  { language, config }: FunctionNode,
): void {
  if (language !== "javascript" || macros.overrides(`${config.type}_function_javascript`)) return;
  const message =
    `A ${config.type} function cannot be written in JavaScript on ${settings.dialect.type}`;
  throw new SluiceError("Parsing", message, { hint: "Write it in SQL, or disable it." });
}

function checkSnapshot(config: SnapshotConfig): void {
  const { strategy, unique_key, check_cols, updated_at, materialized } = config;
  const checks = (check_cols?.length ?? 0) > 0;
  refuseFirst([
    [!strategy || !unique_key?.length, 'A snapshot needs a "strategy" and a "unique_key"'],
    [strategy === "check" && !checks, 'The check strategy needs "check_cols"'],
    [
      strategy === "check" && typeof check_cols === "string" && check_cols !== "all",
      `"check_cols" must be "all" or a list of columns, but is "${check_cols}"`,
    ],
    [strategy === "timestamp" && !updated_at, 'The timestamp strategy needs "updated_at"'],
    [strategy === "timestamp" && checks, 'The timestamp strategy cannot have "check_cols"'],
    [materialized !== "snapshot", `A snapshot cannot be materialized as "${materialized}"`],
  ]);
}

function completeMicrobatch(node: ModelNode): void {
  const { event_time, begin, batch_size, lookback, concurrent_batches } = node.config;
  const start = isoDateTime(isTagged(begin) ? begin.value : begin);
  const needs = (key: string, what: string): string =>
    `A microbatch model needs "${key}" to be ${what}, but it is ${toJson(node.config[key])}`;
  refuseFirst([
    [typeof event_time !== "string", needs("event_time", "the name of a column")],
    [start === undefined, needs("begin", "a date such as 2024-01-31")],
    [
      !BATCH_SIZES.includes(`${batch_size}`),
      needs("batch_size", `one of ${BATCH_SIZES.join(", ")}`),
    ],
    [!Number.isInteger(lookback), needs("lookback", "a whole number")],
    [
      typeof (concurrent_batches ?? false) !== "boolean",
      needs("concurrent_batches", "true or false"),
    ],
  ]);
  node.config = { ...node.config, begin: tagged("datetime", start!) };
}

function isoDateTime(given: unknown): string | undefined {
  try {
    return typeof given === "string" ? PyDateTime.fromIso(given).isoformat() : undefined;
  } catch (thrown) {
    if (thrown instanceof SluiceError) return undefined;
    throw thrown;
  }
}

function refuseFirst(problems: [found: boolean, message: string][]): void {
  const problem = problems.find(([found]) => found);
  if (problem) throw new SluiceError("Parsing", problem[1]);
}
