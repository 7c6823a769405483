export { compileText } from "./compile_text.ts";
export { GraphRun, type Rerun, type RunResults, saveRunResults } from "./graph_run.ts";
export { openEngine, withNode } from "./open_engine.ts";
export { readCatalog } from "./read_catalog.ts";
export { runBetweenHooks } from "./run_between_hooks.ts";
