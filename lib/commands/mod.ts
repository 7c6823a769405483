export { type CommandResults, runCommand } from "./command_table.ts";
