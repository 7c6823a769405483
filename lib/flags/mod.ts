export {
  COMMANDS,
  type CommandSpec,
  GLOBAL_OPTIONS,
  type OptionName,
  optionsOf,
} from "./command_table.ts";
export {
  BEHAVIOR_DEFAULTS,
  type BehaviorFlags,
  type CommandName,
  type Flags,
  type OptionFlags,
} from "./flags.ts";
export { limitHint, LIMITS, type Limits, resolveLimits } from "./limits.ts";
export {
  flagOf,
  OPTIONS,
  type OptionSpec,
  placeholderOf,
  spellingsOf,
  variablesOf,
} from "./option_table.ts";
export { readValue } from "./read_value.ts";
export { flagsForRetry, flagsToArgs } from "./recorded_args.ts";
export {
  defaultFlags,
  fromEnvironment,
  type GivenFlags,
  type Resolution,
  resolveFlags,
} from "./resolve_flags.ts";
export { type SampleWindow, sampleWindow } from "./sample_window.ts";
export { DBT_VERSION, DBT_VERSIONS, SLUICE_VERSION } from "./version.ts";
