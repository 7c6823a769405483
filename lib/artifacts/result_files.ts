import type { FreshnessResult, RunResult, Timing } from "../manifest/mod.ts";
import { type DataRecord, isRecord } from "../python/mod.ts";
import { type ArtifactStamp, metadataOf } from "./stamp.ts";
import { Streamed, writeArtifact } from "./write_artifact.ts";

/** Writes run_results.json, version 6. `args` are the command's flags, which `retry` reads. */
export function writeRunResults(
  folder: string,
  run: { results: readonly RunResult[]; elapsedSeconds: number; args: DataRecord },
  stamp: ArtifactStamp,
): void {
  const vars = isRecord(run.args.vars) ? run.args.vars : stamp.vars;
  writeArtifact(folder, "run_results.json", {
    metadata: metadataOf("run-results/v6", stamp),
    results: new Streamed(run.results, (result) => ({
      status: result.status,
      timing: result.timing.map(withSixDecimals),
      thread_id: result.thread_id,
      execution_time: result.execution_time,
      adapter_response: result.adapter_response,
      message: result.message && stamp.scrub(result.message),
      failures: result.failures,
      unique_id: result.unique_id,
      compiled: result.compiled ?? null,
      compiled_code: result.compiled_code ?? null,
      relation_name: result.relation_name ?? null,
      batch_results: result.batch_results ?? null,
      overload_results: result.overload_results,
    })),
    elapsed_time: run.elapsedSeconds,
    args: run.args,
  }, { ...stamp, vars });
}

/** Writes sources.json, version 3. */
export function writeSources(
  folder: string,
  run: { results: readonly FreshnessResult[]; elapsedSeconds: number },
  stamp: ArtifactStamp,
  name = "sources.json",
): void {
  writeArtifact(folder, name, {
    metadata: metadataOf("sources/v3", stamp),
    results: new Streamed(
      run.results,
      (result) =>
        result.status === "runtime error"
          ? { ...result, error: result.error && stamp.scrub(result.error) }
          : { ...result, timing: result.timing.map(withSixDecimals) },
    ),
    elapsed_time: run.elapsedSeconds,
  }, stamp);
}

function withSixDecimals({ name, started_at, completed_at }: Timing): Timing {
  const padded = (time: string | null) => time && time.replace(/(?<=\.\d{3})Z$/, "000Z");
  return { name, started_at: padded(started_at), completed_at: padded(completed_at) };
}
