import { resolve } from "node:path";
import { settleFlags } from "../../lib/cli/mod.ts";
import { EventBus } from "../../lib/events/mod.ts";
import { fixedEnv } from "../../lib/files/mod.ts";
import { loadManifest, openWorkspace } from "../../lib/workspace/mod.ts";

/** Parses the project in a folder, as `compile` would but without a word. */
export async function openProject(folder: string, variables: Record<string, string> = {}) {
  const [cwd, env] = [resolve(folder), fixedEnv(variables)];
  const line = { which: "compile", given: {}, usesModels: false } as const;
  const { flags } = settleFlags(line, ["compile"], { cwd, env });
  const events = new EventBus();
  const workspace = await openWorkspace({
    id: "test",
    startedAt: Date.now(),
    flags,
    events,
    env,
    cwd,
  });
  return { workspace, manifest: await loadManifest(workspace) };
}
