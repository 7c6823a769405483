import {
  Cancelled,
  prepareSchemas,
  reportFinished,
  runPlan,
  runProjectHooks,
  skipPlan,
  type Treatment,
} from "../../runners/mod.ts";
import type { GraphRun } from "./graph_run.ts";

/** Creates the schemas, then runs the nodes between `on-run-start` and `on-run-end`. */
export async function runBetweenHooks(
  run: GraphRun,
  treatment: Treatment,
  { hooks = true }: { hooks?: boolean } = {},
): Promise<void> {
  const { engine, plan, members } = run;
  const { settings: { flags }, signal } = engine.options;
  let started = true;
  try {
    await prepareSchemas(engine, members);
    if (hooks) started = await runProjectHooks(engine, "on-run-start");
  } catch (error) {
    // After an interrupt the plan still records its nodes as skipped.
    if (!(error instanceof Cancelled)) throw error;
  }
  if (started || !flags.skip_nodes_if_on_run_start_fails) await runPlan(engine, plan, treatment);
  else skipPlan(engine, plan);
  if (hooks && !signal?.aborted) await runProjectHooks(engine, "on-run-end");
  reportFinished(engine, run.seconds);
}
