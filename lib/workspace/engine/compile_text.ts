import { SluiceError } from "../../errors/mod.ts";
import type { Manifest, ManifestNode } from "../../manifest/mod.ts";
import { presentError } from "../../runners/mod.ts";
import { openEngine, withNode } from "./open_engine.ts";
import type { Workspace } from "../workspace.ts";

/** Returns the SQL of one node or ad-hoc query. Nothing is written to disk. */
export async function compileText(
  workspace: Workspace,
  manifest: Manifest,
  node: ManifestNode,
): Promise<string> {
  await using engine = openEngine(workspace, withNode(manifest, node), { targetPath: undefined });
  try {
    await engine.run("compile", engine.inputOf(node), { member: node });
  } catch (thrown) {
    throw SluiceError.from(presentError(thrown, node, workspace.settings));
  }
  return engine.compiled.get(node.unique_id).compiled!.code;
}
