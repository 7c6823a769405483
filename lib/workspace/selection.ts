import { resolve } from "node:path";
import { readPreviousState } from "../artifacts/mod.ts";
import { SluiceError } from "../errors/mod.ts";
import { type Graph, type PreviousState, selectNodes, type SelectOptions } from "../graph/mod.ts";
import type { Manifest } from "../manifest/mod.ts";
import { restateConfigs } from "../parser/mod.ts";
import { requireAccess } from "../permissions/mod.ts";
import { templateUses } from "./template_uses.ts";
import type { Workspace } from "./workspace.ts";

/** Reads the artifacts that `--state` names. Call it before any artifact is written. */
export function readState(
  workspace: Workspace,
  given: string | null = workspace.invocation.flags.state,
): PreviousState | undefined {
  if (given === null) return undefined;
  const { invocation: { flags, events, env }, targetFolder } = workspace;
  const folder = resolve(flags.project_dir, given);
  requireAccess({ read: [folder] }, "to read the state");
  if (folder === targetFolder) {
    events.warn(
      "WarnStateTargetEqual",
      "The state folder is also the target folder, so this command overwrites the state. " +
        "Copy the artifacts elsewhere, or pass --target-path.",
    );
  }
  const state = readPreviousState(folder, targetFolder, env);
  const isNewer = flags.dbt_version === "1.12" &&
    flags.state_modified_compare_more_unrendered_values;
  const { dbt_version: wroteIt = "" } = state.manifest?.metadata as { dbt_version?: string } ?? {};
  if (isNewer && state.manifest && !wroteIt.startsWith("1.12.")) {
    restateConfigs(state.manifest, flags);
  }
  return state;
}

/** Returns the manifest of `--defer-state`, or else of `--state`. */
export function manifestToDeferTo(workspace: Workspace, state?: PreviousState): Manifest {
  const source = readState(workspace, workspace.invocation.flags.defer_state) ?? state;
  if (source?.manifest) return source.manifest;
  const message = source
    ? `There is no manifest.json in "${source.folder}"`
    : "This needs the manifest of another environment";
  throw new SluiceError("Runtime", message, {
    hint: "Pass the folder that holds it as --state or --defer-state.",
  });
}

/** Returns the ids that the invocation's flags select, unless `options` gives other flags. */
export function selectIn(
  { invocation: { flags, events }, settings: { dialect }, tree, columnReach }: Workspace,
  manifest: Manifest,
  graph: Graph,
  options: Pick<SelectOptions, "resourceTypes"> & Partial<SelectOptions>,
): Set<string> {
  if (
    flags.dbt_version === "1.12" && flags.selector && flags.select.length + flags.exclude.length > 0
  ) {
    const message =
      "--select and --exclude are ignored beside --selector. To combine them, write --select selector:NAME.";
    events.warn("SelectExcludeIgnoredWithSelectorWarning", message);
  }
  const support: Record<string, string> = dialect.constraints;
  return selectNodes(manifest, graph, {
    flags,
    events,
    projectRoot: tree.root,
    compareUnrendered: flags.state_modified_compare_more_unrendered_values,
    isNewer: flags.dbt_version === "1.12",
    enforces: (type) => support[type] === "enforced",
    columnReach,
    templateUses,
    ...options,
  });
}
