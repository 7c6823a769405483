import { resourceTypesFor } from "../graph/mod.ts";
import { isEphemeral, type ManifestNode } from "../manifest/mod.ts";
import { allSucceeded, type NodeRun, reportSummary } from "../runners/mod.ts";
import { GraphRun, type Rerun, runBetweenHooks, type RunResults } from "../workspace/engine/mod.ts";
import type { CommandOutcome, Invocation } from "../workspace/mod.ts";

/** Makes the selected relations from those of the `--state` manifest, without running their SQL. */
export async function clone(
  invocation: Invocation,
  rerun: Rerun = {},
): Promise<CommandOutcome<RunResults>> {
  await using run = await GraphRun.open(invocation, {
    ...rerun,
    resourceTypes: resourceTypesFor(invocation.flags, ["model", "seed", "snapshot"]),
    keep: (member) => !isEphemeral(member),
    order: "any",
    needsState: true,
  });
  const { engine } = run;
  const perform = (node: NodeRun) =>
    engine.run("clone", engine.inputOf(node.member as ManifestNode), node);
  if (run.announce()) await runBetweenHooks(run, { perform }, { hooks: false });
  run.saveManifest();
  const result = run.saveResults();
  reportSummary(engine);
  return { success: allSucceeded(engine.results), result };
}
