import { DBT_VERSIONS, type Flags } from "../../flags/mod.ts";
import { RETURN } from "../../jinja/mod.ts";
import {
  createModules,
  type DataRecord,
  defineFunction,
  isTruthy,
  type Optional,
  PyDateTime,
  toStr,
  type Value,
} from "../../python/mod.ts";
import { envVarFunction, fillSecrets } from "./env_var.ts";
import { flagsObject } from "./flags_object.ts";
import { fromYaml, PURE_FUNCTIONS } from "./pure_functions.ts";
import { varFunction } from "./vars.ts";

/** What the base context needs from outside. It does no I/O of its own. */
export interface BaseOptions {
  env(name: string): string | undefined;
  vars: DataRecord;
  flags: Flags;
  /** `info` asks for the console as well as the log file. */
  log(message: string, info: boolean): void;
  print(message: string): void;
  invocationId: string;
  /** Milliseconds since the epoch. */
  runStartedAt: number;
  threadId?: string;
  /** Told of each call into `modules.itertools`, which is deprecated. */
  onItertools?(): void;
  /** Let `env_var` take `DBT_ENV_SECRET_` names. It then gives placeholders. */
  allowSecrets?: boolean;
  /** Give None for a missing var instead of failing. */
  optionalVars?: boolean;
}

type Lookup = (name: string) => Value | undefined;

const MEMBERS = new Map<string, (options: BaseOptions, lookup: Lookup) => Value>([
  ...Object.entries(PURE_FUNCTIONS).map(([name, value]) => [name, () => value] as const),
  ["dbt_version", ({ flags }) => DBT_VERSIONS[flags.dbt_version]],
  ["env_var", (options) => envVarFunction((name) => options.env(name), !!options.allowSecrets)],
  ["flags", ({ flags }) => flagsObject(flags)],
  ["fromyaml", fromYamlFunction],
  ["invocation_id", ({ invocationId }) => invocationId],
  ["log", logFunction],
  ["modules", ({ flags, onItertools }) => createModules(flags.limits.render_seconds, onItertools)],
  ["print", printFunction],
  ["return", () => RETURN],
  ["run_started_at", ({ runStartedAt }) => PyDateTime.fromEpochMs(runStartedAt)],
  // Sluice makes no traces, and these are what dbt gives when it makes none.
  ["otel_trace_id", () => defineFunction("otel_trace_id", [], () => "0".repeat(32))],
  ["otel_span_id", () => defineFunction("otel_span_id", [], () => "0".repeat(16))],
  ["thread_id", ({ threadId }) => threadId ?? "MainThread"],
  [
    "var",
    ({ vars, optionalVars }, lookup) =>
      varFunction({ vars, optional: optionalVars, scope: { lookup } }),
  ],
]);

/** The names that the base context defines. */
export const BASE_NAMES: readonly string[] = [...MEMBERS.keys()];

/** Returns the look-up of what every template can use. Members are made when first asked for. */
export function baseContext(options: BaseOptions): Lookup {
  const made = new Map<string, Value>();
  const lookup: Lookup = (name) => {
    let value = made.get(name);
    if (value === undefined) {
      value = MEMBERS.get(name)?.(options, lookup);
      if (value !== undefined) made.set(name, value);
    }
    return value;
  };
  return lookup;
}

function fromYamlFunction({ flags }: BaseOptions): Value {
  return defineFunction(
    "fromyaml",
    ["value", "default?"],
    (text: Value, fallback: Optional) => fromYaml(text, fallback, flags.limits.yaml_expansion),
  );
}

function logFunction(options: BaseOptions): Value {
  return defineFunction("log", ["msg", "info?"], (message: Value, info: Optional) => {
    options.log(shown(message), isTruthy(info ?? false));
    return "";
  });
}

function printFunction(options: BaseOptions): Value {
  return defineFunction("print", ["msg"], (message: Value) => {
    if (options.flags.print) options.print(shown(message));
    return "";
  });
}

function shown(message: Value): string {
  return fillSecrets(toStr(message), () => "*****");
}
