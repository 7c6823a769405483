import { existsSync } from "node:fs";
import { join } from "node:path";

/** A program under test. */
export interface Tool {
  name: string;
  command: string[];
}

/** The median of a piece of work's times, and the most memory that any run of it took. */
export interface Measurement {
  seconds: number;
  megabytes?: number;
}

/** GNU time, which reports the peak memory of a process. */
const TIME = "/usr/bin/time";
const NO_TELEMETRY = { DO_NOT_TRACK: "1", DBT_SEND_ANONYMOUS_USAGE_STATS: "false" };

export function median(numbers: readonly number[]): number {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Runs a tool as a whole process in `root`, and throws unless it succeeds. */
export function runOnce(tool: Tool, root: string, args: readonly string[]): Measurement {
  const report = join(root, "peak_memory.txt");
  const timed = Deno.build.os === "linux" && existsSync(TIME);
  const [program, ...rest] = [...timed ? [TIME, "-f", "%M", "-o", report] : [], ...tool.command];
  const start = performance.now();
  const { success, stdout, stderr } = new Deno.Command(program, {
    args: [...rest, ...args],
    cwd: root,
    env: { ...NO_TELEMETRY, DBT_PROFILES_DIR: root, NO_COLOR: "1" },
  }).outputSync();
  const seconds = (performance.now() - start) / 1000;
  if (!success) {
    const output = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes)).join("");
    throw new Error(`${tool.name} ${args.join(" ")} failed:\n${output.slice(-1500)}`);
  }
  return { seconds, megabytes: timed ? Number(Deno.readTextFileSync(report)) / 1024 : undefined };
}

/** Sums up several runs of the same work. */
export function summarize(runs: readonly Measurement[]): Measurement {
  const peaks = runs.flatMap(({ megabytes }) => megabytes ?? []);
  const seconds = median(runs.map((run) => run.seconds));
  return { seconds, megabytes: peaks.length > 0 ? Math.max(...peaks) : undefined };
}
