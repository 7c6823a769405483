import { join } from "node:path";
import { writeFileAtomically } from "../files/mod.ts";
import type { RunRecord, RunResult } from "../manifest/mod.ts";
import type { SiteResult, SiteRun } from "./site_data.ts";
import { runOf } from "./timeline.ts";

const FILE = "sluice_site.json";
const FORMAT = 1;

/** The commands whose results say something of the data. Compiling a test always "succeeds". */
const RUNNING_COMMANDS: readonly unknown[] = ["build", "run", "seed", "snapshot", "test"];

/** What outlasts one `docs generate`, which overwrites the run_results.json that it reads. */
export interface SiteRecord {
  /** The site's files, relative to the target folder. Nothing else there is served. */
  files: string[];
  /** The latest result of each node. */
  results: Record<string, SiteResult>;
  run?: Omit<SiteRun, "criticalPath">;
}

/** Reads the record in a target folder. One that is missing or damaged is empty. */
export function readSiteRecord(folder: string): SiteRecord {
  try {
    const { format, files, results, run } = JSON.parse(Deno.readTextFileSync(join(folder, FILE)));
    const isWhole = Array.isArray(files) && (run === undefined || Array.isArray(run.steps));
    if (format === FORMAT && isWhole) return { files, results: { ...results }, run };
  } catch (thrown) {
    if (thrown instanceof Deno.errors.NotCapable) throw thrown;
  }
  return { files: [], results: {} };
}

/** Replaces the record in a target folder. */
export function writeSiteRecord(folder: string, record: SiteRecord): void {
  writeFileAtomically(join(folder, FILE), JSON.stringify({ format: FORMAT, ...record }));
}

/** Returns `record` with the results of `last`, if that command built or tested anything. */
export function withRun(record: SiteRecord, last: RunRecord | undefined): SiteRecord {
  if (!last || last.results.length === 0 || !RUNNING_COMMANDS.includes(last.args.which)) {
    return record;
  }
  // A node that had nothing to do is still as its earlier run left it.
  const latest = last.results.filter(({ status }) => status !== "no-op").map((
    result,
  ) => [result.unique_id, resultOf(result)]);
  const results = { ...record.results, ...Object.fromEntries(latest) };
  return { ...record, results, run: runOf(last) };
}

function resultOf({ status, message, failures, execution_time, timing }: RunResult): SiteResult {
  return {
    status,
    message: message || undefined,
    failures: failures || undefined,
    seconds: Math.round(execution_time * 1000) / 1000,
    at: timing?.at(-1)?.completed_at ?? undefined,
  };
}
