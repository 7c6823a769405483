// The front door for callers that work on a project themselves. It loads the whole engine.
export { compileText } from "./compile_text.ts";
export { loadManifest, openParser } from "./load_manifest.ts";
export { variablesNamedBy } from "./named_variables.ts";
export { openEngine, requireDatabaseAccess, withNode } from "./open_engine.ts";
export { selectIn } from "./selection.ts";
export { openTarget, openWorkspace, type Workspace } from "./workspace.ts";
