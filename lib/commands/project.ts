// The front door for callers that work on a project themselves. It loads the whole engine.
export { compileText } from "./compile_text.ts";
export { loadManifest, openParser } from "./load_manifest.ts";
export { variablesNamedBy } from "./named_variables.ts";
export { openEngine, withNode } from "./open_engine.ts";
export { selectIn } from "./selection.ts";
export { openTarget, openWorkspace, requireDatabaseAccess, type Workspace } from "./workspace.ts";
