/**
 * Times Sluice against dbt, as whole processes, and prints a Markdown table.
 * See docs/reference/performance.md for the options and the method.
 */

import { join } from "node:path";
import { parseArgs } from "node:util";
import { type Measurement, runOnce, summarize, type Tool } from "./bench/measure.ts";
import { generatedWorkloads, projectWorkloads, type Workload } from "./bench/workloads.ts";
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
    project: { type: "string" },
  },
});

// The bundle, with the flags that an installed Sluice runs with.
const sluice: Tool = {
  name: "Sluice",
  command: options.sluice?.split(" ") ??
    [Deno.execPath(), "run", ...await writeLocalProgram(join(ROOT, "dist", "bench"))],
};
const rivals: Tool[] = [["dbt Core", options.dbt], ["dbt v2", options["dbt-v2"]]]
  .flatMap(([name, path]) => path ? [{ name: name!, command: [path] }] : []);

function print(...cells: string[]): void {
  Deno.stdout.writeSync(new TextEncoder().encode(`| ${cells.join(" | ")} |\n`));
}

function describe({ seconds, megabytes }: Measurement): string {
  return `${seconds.toPrecision(3)} s${megabytes ? `, ${Math.round(megabytes)} MB` : ""}`;
}

/** The tools take turns, so that a change in the machine's load reaches all alike. */
async function measure(workload: Workload, root: string): Promise<Map<Tool, Measurement>> {
  const tools = [sluice, ...workload.alone ? [] : rivals];
  const runs = new Map(tools.map((tool) => [tool, [] as Measurement[]]));
  for (let round = 0; round < Number(options.runs); round++) {
    for (const [tool, measurements] of runs) {
      await workload.before?.(root, (args) => void runOnce(tool, root, args));
      measurements.push(runOnce(tool, root, workload.args));
    }
  }
  return new Map([...runs].map(([tool, measurements]) => [tool, summarize(measurements)]));
}

async function benchmark(port: number): Promise<void> {
  const workloads = options.project
    ? projectWorkloads(options.project, port)
    : generatedWorkloads(port);
  print("Work", "Sluice", "Compared with", "Its time", "Ratio");
  print("---", "---", "---", "---", "---");
  for (const workload of workloads.filter(({ name }) => new RegExp(options.only).test(name))) {
    const root = Deno.makeTempDirSync({ prefix: "sluice-bench-" });
    try {
      workload.create(root);
      // Deno compiles each module on its first use, as pip has done for dbt's when it installed them.
      await workload.before?.(root, (args) => void runOnce(sluice, root, args));
      runOnce(sluice, root, workload.args);
      const measured = await measure(workload, root);
      const ours = measured.get(sluice)!;
      const others = [...measured].slice(1).map(([tool, it]) => [tool.name, it] as const);
      if (workload.baseline) {
        const runs: Measurement[] = [];
        const time = await workload.baseline.prepare(
          root,
          (args, where) => runOnce(sluice, where, args),
        );
        while (runs.length < Number(options.runs)) runs.push(await time());
        others.push([workload.baseline.name, summarize(runs)]);
      }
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
}

await using server = await startPostgres();
await benchmark(server.port);
