export { type CommandResults, runCommand } from "./command_table.ts";
export type { CommandOutcome, Invocation } from "./invocation.ts";
