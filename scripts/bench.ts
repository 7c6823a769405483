/**
 * Times Sluice against dbt, as whole processes, and prints a Markdown table.
 * See docs/reference/performance.md for the options and the method.
 */

import { join } from "node:path";
import { parseArgs } from "node:util";
import { databaseWorkloads, ROUND_TRIP_MS } from "./bench/database_workloads.ts";
import { delayProxy } from "./bench/delay_proxy.ts";
import { type Measurement, runOnce, summarize, type Tool } from "./bench/measure.ts";
import type { Run, Workload } from "./bench/workload.ts";
import { projectWorkloads, readingWorkloads } from "./bench/workloads.ts";
import { ROOT } from "./checkout.ts";
import { writeLocalProgram } from "./packaging/local_program.ts";
import { startPostgres } from "./postgres_server.ts";

const { values: options } = parseArgs({
  args: Deno.args,
  options: {
    sluice: { type: "string" },
    dbt: { type: "string" },
    "dbt-v2": { type: "string" },
    runs: { type: "string", default: "3" },
    only: { type: "string", default: "" },
    "dbt-runs": { type: "string" },
    project: { type: "string" },
    "own-profile": { type: "boolean", default: false },
  },
});

// The bundle, with the flags that an installed Sluice runs with.
const sluice: Tool = {
  name: "Sluice",
  command: options.sluice?.split(" ") ??
    [Deno.execPath(), "run", ...await writeLocalProgram(join(ROOT, "dist", "bench"))],
};
const core: Tool[] = options.dbt ? [{ name: "dbt Core", command: [options.dbt] }] : [];
const v2: Tool[] = options["dbt-v2"]
  ? [{
    name: "dbt v2 (alpha)",
    command: [options["dbt-v2"]],
    flags: ["--no-version-check", "--no-send-anonymous-usage-stats"],
    env: { DBT_ALLOW_EXPERIMENTAL_ADAPTERS: "true" },
  }]
  : [];

function print(...cells: string[]): void {
  Deno.stdout.writeSync(new TextEncoder().encode(`| ${cells.join(" | ")} |\n`));
}

function describe({ seconds, cpuSeconds, megabytes }: Measurement): string {
  const used = megabytes ? `, ${cpuSeconds!.toFixed(2)} s CPU, ${Math.round(megabytes)} MB` : "";
  return `${seconds.toPrecision(3)} s${used}`;
}

function runner(tool: Tool, root: string): Run {
  return (args, where = root) => runOnce(tool, where, args);
}

/** The tools take turns, so that a change in the machine's load reaches all alike. */
async function measure(workload: Workload, root: string): Promise<Map<string, Measurement>> {
  const rivals = workload.alone ? [] : [...core, ...workload.suitsV2 ? v2 : []];
  const runs = new Map<string, Measurement[]>();
  async function time(tool: Tool): Promise<Measurement> {
    await workload.before?.(root, runner(tool, root));
    return await runOnce(tool, root, workload.args);
  }
  // Deno compiles each module on its first use, as pip has done for dbt's when it installed them.
  await time(sluice);
  const baseline = await workload.baseline?.prepare(root, runner(sluice, root));
  for (let round = 0; round < Number(options.runs); round++) {
    const tools = [sluice, ...round < Number(options["dbt-runs"] ?? Infinity) ? rivals : []];
    for (const tool of tools) runs.getOrInsert(tool.name, []).push(await time(tool));
    if (baseline) runs.getOrInsert(workload.baseline!.name, []).push(await baseline());
  }
  return new Map(Array.from(runs, ([name, measurements]) => [name, summarize(measurements)]));
}

async function report(workload: Workload): Promise<void> {
  const root = Deno.makeTempDirSync({ prefix: "sluice-bench-" });
  try {
    await workload.create(root);
    const [[, ours], ...others] = await measure(workload, root);
    if (others.length === 0) print(workload.name, describe(ours), "", "", "");
    for (const [name, theirs] of others) {
      const ratio = theirs.seconds / ours.seconds;
      const verdict = ratio >= 1
        ? `${ratio.toFixed(1)}× faster`
        : `${(1 / ratio).toFixed(1)}× its time`;
      print(workload.name, describe(ours), name, describe(theirs), verdict);
    }
  } finally {
    Deno.removeSync(root, { recursive: true });
  }
}

await using server = await startPostgres({ settings: { fsync: "on", full_page_writes: "on" } });
using distant = await delayProxy(server.port, ROUND_TRIP_MS);
const workloads = options.project
  ? projectWorkloads(options.project, server.port, options["own-profile"])
  : [...readingWorkloads(server.port), ...databaseWorkloads(server.port, distant.port)];
print("Work", "Sluice", "Compared with", "Its time", "Ratio");
print("---", "---", "---", "---", "---");
for (const workload of workloads) {
  if (new RegExp(options.only).test(workload.name)) await report(workload);
}
