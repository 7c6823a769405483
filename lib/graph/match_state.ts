import { SluiceError } from "../errors/mod.ts";
import type { FreshnessResult, GraphMember } from "../manifest/mod.ts";
import { changedMacroUsers } from "./changed_macros.ts";
import { changedVarReaders } from "./changed_vars.ts";
import { type Aspect, differs, isModified } from "./changes.ts";
import { checkRemovedContracts } from "./contract_changes.ts";
import { memberOf } from "./members.ts";
import { choose, type Matcher, type Method, type MethodContext } from "./method.ts";

interface Comparison {
  context: MethodContext;
  usesChangedMacro(member: GraphMember): boolean;
  readsChangedVar(member: GraphMember): boolean;
}

type StateTest = (
  now: GraphMember,
  old: GraphMember | undefined,
  comparison: Comparison,
) => boolean;

const modified: StateTest = (now, old, { context, usesChangedMacro }) =>
  isModified(now, old, context) || usesChangedMacro(now);

const STATES: Record<string, StateTest> = {
  "new": (_, old) => old === undefined,
  "old": (_, old) => old !== undefined,
  "modified": modified,
  "unmodified": (now, old, comparison) => !modified(now, old, comparison),
  "modified.body": changeIn("body"),
  "modified.configs": changeIn("configs"),
  "modified.persisted_descriptions": changeIn("persisted_descriptions"),
  "modified.relation": changeIn("relation"),
  "modified.contract": changeIn("contract"),
  "modified.macros": (now, _, { usesChangedMacro }) => usesChangedMacro(now),
  "modified.vars": (now, _, { readsChangedVar }) => readsChangedVar(now),
};

const CHECKS_CONTRACTS = ["modified", "unmodified", "modified.contract"];

function changeIn(aspect: Aspect): StateTest {
  return (now, old, { context }) => differs(aspect, now, old, context);
}

/** Selects by comparing with the manifest in `--state`. */
export const matchState: Method = ({ value }, context) => {
  const before = context.previousState?.manifest ?? missing("state", "manifest.json", context);
  const test = choose("state selector", value, STATES);
  if (CHECKS_CONTRACTS.includes(value)) checkRemovedContracts(before, context);
  let macroUsers: Matcher | undefined, varReaders: Matcher | undefined;
  const comparison: Comparison = {
    context,
    usesChangedMacro: (member) => (macroUsers ??= changedMacroUsers(context, before))(member),
    readsChangedVar: (member) => (varReaders ??= changedVarReaders(context, before))(member),
  };
  return (member) => test(member, memberOf(before, member.unique_id), comparison);
};

/** Selects by the status in the run_results.json in `--state`. */
export const matchResult: Method = ({ value }, context) => {
  const { results } = context.previousState?.run ?? missing("result", "run_results.json", context);
  const ids = new Set(results.filter((r) => r.status === value).map((r) => r.unique_id));
  return (member) => ids.has(member.unique_id);
};

/** Selects the sources that have been loaded since the sources.json in `--state`. */
export const matchSourceStatus: Method = ({ value }, context) => {
  const state = context.previousState;
  const before = loadTimes(state?.sources ?? missing("source_status", "sources.json", context));
  if (!state?.currentSources) {
    throw new SluiceError("Runtime", '"source_status:" needs sources.json in the target folder', {
      hint: 'Run "sluice source freshness" first.',
    });
  }
  const now = loadTimes(state.currentSources);
  return ({ unique_id: id }) =>
    value === "fresher" && now.has(id) && (!before.has(id) || now.get(id)! > before.get(id)!);
};

/** In nanoseconds, since two loads can fall within one millisecond. */
function loadTimes(results: FreshnessResult[]): Map<string, bigint> {
  const times = new Map<string, bigint>();
  for (const result of results) {
    if (!("max_loaded_at" in result)) continue;
    const text = result.max_loaded_at;
    const zoned = /(Z|[+-]\d\d:\d\d)$/.test(text) ? text : `${text}Z`;
    times.set(result.unique_id, Temporal.Instant.from(zoned).epochNanoseconds);
  }
  return times;
}

function missing(method: string, file: string, { previousState }: MethodContext): never {
  const problem = previousState ? `"${previousState.folder}" has none` : "--state is not given";
  throw new SluiceError("Runtime", `"${method}:" needs an earlier ${file}, but ${problem}`, {
    hint: `Pass --state with a folder that holds the ${file} to compare with.`,
  });
}
