export { Failure, type Problem } from "./failure.ts";
export { Project, type ProjectOptions } from "./project.ts";
export { Runner, type RunnerOptions, type RunnerResult } from "./runner.ts";
export type * from "./types.ts";
