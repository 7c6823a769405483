import { basename, dirname, resolve } from "node:path";
import { writeSources } from "../artifacts/mod.ts";
import type {
  FreshnessAge,
  FreshnessResult,
  GraphMember,
  RunResult,
  SourceDefinition,
} from "../manifest/mod.ts";
import { requireAccess } from "../permissions/mod.ts";
import {
  allSucceeded,
  hooksAt,
  type NodeOutcome,
  type NodeRun,
  reportProblem,
  type SourceAge,
} from "../runners/mod.ts";
import { GraphRun, runBetweenHooks } from "../workspace/engine/mod.ts";
import { type CommandOutcome, type Invocation, saveArtifact } from "../workspace/mod.ts";

const SECONDS = { minute: 60, hour: 3600, day: 86_400 };

/** The result of `source freshness`. */
export interface FreshnessResults {
  results: (FreshnessResult & { node: SourceDefinition })[];
  /** Seconds. */
  elapsed_time: number;
}

/** Measures how old each selected source's data is, and writes sources.json. */
export async function freshness(invocation: Invocation): Promise<CommandOutcome<FreshnessResults>> {
  const { flags, events, cwd } = invocation;
  const output = flags.output === null ? undefined : resolve(cwd, flags.output);
  if (output) {
    requireAccess({ write: [dirname(output)] }, "to write the results");
    const message = "--output is deprecated for source freshness. Use --target-path instead.";
    events.deprecate("CustomOutputPathInSourceFreshnessDeprecation", message);
  }
  const scope = { resourceTypes: ["source"], keep: hasThreshold, order: "any" } as const;
  await using run = await GraphRun.open(invocation, scope);
  const { engine, workspace, manifest } = run;
  const hooks = flags.source_freshness_run_project_hooks;
  if (!hooks && [...hooksAt(manifest, "on-run-start"), ...hooksAt(manifest, "on-run-end")].length) {
    const message =
      "The project's hooks are not run, because source_freshness_run_project_hooks is off.";
    events.deprecate("SourceFreshnessProjectHooksNotRun", message);
  }

  const ages = engine.sourceAges;
  async function perform(node: NodeRun): Promise<NodeOutcome> {
    const source = node.member as SourceDefinition;
    const age = await engine.run("freshness", { source }, node);
    ages.set(source.unique_id, age);
    const { warn_after, error_after } = source.freshness!;
    const status = age.seconds > secondsIn(error_after)
      ? "error"
      : age.seconds > secondsIn(warn_after)
      ? "warn"
      : "pass";
    return { status, message: `Last loaded at ${age.maxLoadedAt}`, response: age.response };
  }
  if (run.announce()) await runBetweenHooks(run, { perform }, { hooks });

  const results = engine.results.filter(({ unique_id: id }) => id in manifest.sources)
    .map((result) =>
      entryOf(result, manifest.sources[result.unique_id], ages.get(result.unique_id))
    );
  const elapsedSeconds = run.seconds;
  run.saveManifest();
  saveArtifact(workspace, "sources.json", "FreshnessResult", (folder) => {
    const [where, name] = output ? [dirname(output), basename(output)] : [folder];
    // As in dbt, the file lists only the sources that could be measured.
    const measured = results.filter(({ status }) => status !== "runtime error");
    writeSources(where, { results: measured, elapsedSeconds }, workspace.stamp, name);
  });
  for (const result of engine.results) if (!allSucceeded([result])) reportProblem(engine, result);
  events.emit({ name: "FreshnessCheckComplete", data: {} });
  return {
    success: allSucceeded(engine.results),
    result: {
      results: results.map((result) => ({ ...result, node: manifest.sources[result.unique_id] })),
      elapsed_time: elapsedSeconds,
    },
  };
}

function secondsIn(age: FreshnessAge | null | undefined): number {
  return age?.period && age.count !== null ? age.count * SECONDS[age.period] : Infinity;
}

function hasThreshold(member: GraphMember): boolean {
  const { warn_after, error_after } = (member as SourceDefinition).freshness ?? {};
  return Math.min(secondsIn(warn_after), secondsIn(error_after)) < Infinity;
}

function entryOf(result: RunResult, source: SourceDefinition, age?: SourceAge): FreshnessResult {
  const { unique_id, status, message, adapter_response, timing, thread_id, execution_time } =
    result;
  if (!age) return { unique_id, status: "runtime error", error: message };
  return {
    unique_id,
    max_loaded_at: age.maxLoadedAt,
    snapshotted_at: age.snapshottedAt,
    max_loaded_at_time_ago_in_s: age.seconds,
    status: status as "pass" | "warn" | "error",
    criteria: source.freshness!,
    ...{ adapter_response, timing, thread_id, execution_time },
  };
}
