import { resolve } from "node:path";
import { reportOf } from "../errors/mod.ts";
import { EventBus } from "../events/mod.ts";
import type { Env } from "../files/mod.ts";
import { ProjectParser } from "../parser/mod.ts";
import {
  covers,
  filterGrants,
  formatGrants,
  type Grants,
  mergeGrants,
  missingGrants,
  realPath,
} from "../permissions/mod.ts";
import { hasPythonModels, runContext } from "../runners/mod.ts";
import {
  type CommandOutcome,
  type Invocation,
  openWorkspace,
  variablesNamedBy,
  type Workspace,
} from "../workspace/mod.ts";
import { ENGINE_VARIABLES, PROJECT_VARIABLES } from "./sandbox/variables.ts";

/** What loading the project showed. */
interface Survey {
  workspace?: Workspace;
  variables: Set<string>;
  /** The variables that could not be read, and were stood in for. */
  denied: Set<string>;
  /** What connecting starts. */
  programs?: string[];
  failure?: unknown;
}

/**
 * Prints the flags that the sandbox needs to build this project, beyond the `free` ones. It has to
 * work without holding them, so it tries two stand-ins for each denied variable. If the outcome
 * depends on the stand-in, the variable has to be granted first.
 */
export async function printLeastPermissions(
  invocation: Invocation,
  free: Grants,
): Promise<CommandOutcome<boolean>> {
  const first = await survey(invocation, "1");
  const second = first.denied.size > 0 ? await survey(invocation, "2") : first;
  const needs = [first, second].map(({ workspace }) => workspace && accessOf(workspace));
  if (!needs[0] || JSON.stringify(needs[0]) !== JSON.stringify(needs[1])) {
    if (first.denied.size === 0) throw first.failure;
    const env = [...first.denied].sort();
    throw missingGrants({ env }, "to read variables that decide what this project needs");
  }
  const variables = [...new Set([...first.variables, ...second.variables])].sort();
  const held = mergeGrants(free, PROJECT_VARIABLES);
  const missing = mergeGrants(
    filterGrants(
      needs[0],
      (...item) => !covers(held, ...item) && !covers(ENGINE_VARIABLES, ...item),
    ),
    filterGrants({ env: variables, run: first.programs }, (...item) => !covers(held, ...item)),
  );
  const msg = formatGrants(missing);
  const { events } = invocation;
  const subject = `The target "${first.workspace!.profile.target_name}" needs`;
  events.note(msg ? `${subject} these flags, or the same in SLUICE_ALLOW:` : `${subject} no flags`);
  if (msg) events.emit({ name: "PrintEvent", data: { msg } });
  return { success: true, result: true };
}

async function survey(invocation: Invocation, standIn: string): Promise<Survey> {
  const [variables, denied] = [new Set<string>(), new Set<string>()];
  const env: Env = {
    withPrefix: invocation.env.withPrefix,
    get(name: string): string | undefined {
      variables.add(name);
      try {
        return invocation.env.get(name);
      } catch (thrown) {
        if (reportOf(thrown).kind !== "Permission") throw thrown;
        denied.add(name);
        return standIn;
      }
    },
  };
  try {
    // Warnings about made-up values would only mislead.
    const workspace = await openWorkspace({ ...invocation, env, events: new EventBus() });
    for (const secret of workspace.configured.secrets) invocation.events.addSecret(secret);
    const manifest = await new ProjectParser().parse(workspace);
    const ids = Object.keys({ ...manifest.nodes, ...manifest.functions });
    for (const name of variablesNamedBy(manifest, ids)) variables.add(name);
    const run = runContext(invocation.env, invocation.events, hasPythonModels(manifest, ids));
    return { workspace, variables, denied, programs: workspace.configured.programs?.(run) };
  } catch (failure) {
    return { variables, denied, failure };
  }
}

function accessOf({ configured, targetFolder, upstream, invocation }: Workspace): Grants {
  const target = [realPath(targetFolder)];
  const manifests = upstream?.files.map((path) =>
    realPath(resolve(invocation.flags.project_dir, path))
  );
  return mergeGrants(configured.permissions, { read: target, write: target }, {
    read: manifests,
    net: upstream?.hosts,
  });
}
