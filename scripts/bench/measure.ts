import { existsSync } from "node:fs";
import { join } from "node:path";

/** A program under test. */
export interface Tool {
  name: string;
  command: string[];
  /** Follow the command's own arguments. */
  flags?: string[];
  env?: Record<string, string>;
}

/** The median of a piece of work's times, and the most memory that any run of it took. */
export interface Measurement {
  seconds: number;
  cpuSeconds?: number;
  megabytes?: number;
}

/** GNU time, which reports the peak memory and processor time of a process. */
const TIME = "/usr/bin/time";
const NO_TELEMETRY = { DO_NOT_TRACK: "1", DBT_SEND_ANONYMOUS_USAGE_STATS: "false" };

export function median(numbers: readonly number[]): number {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Runs a tool as a whole process in `root`, and throws unless it succeeds. */
export async function runOnce(
  tool: Tool,
  root: string,
  args: readonly string[],
): Promise<Measurement> {
  const report = join(root, "resources_used.txt");
  const timed = Deno.build.os === "linux" && existsSync(TIME);
  const timer = timed ? [TIME, "-f", "%M %U %S", "-o", report] : [];
  const [program, ...rest] = [...timer, ...tool.command];
  const start = performance.now();
  const { success, stdout, stderr } = await new Deno.Command(program, {
    args: [...rest, ...args, ...tool.flags ?? []],
    cwd: root,
    env: { ...NO_TELEMETRY, ...tool.env, DBT_PROFILES_DIR: root, NO_COLOR: "1" },
  }).output();
  const seconds = (performance.now() - start) / 1000;
  if (!success) {
    const output = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes)).join("");
    throw new Error(`${tool.name} ${args.join(" ")} failed:\n${output.slice(-1500)}`);
  }
  if (!timed) return { seconds };
  const [kilobytes, user, system] = Deno.readTextFileSync(report).split(" ").map(Number);
  return { seconds, cpuSeconds: user + system, megabytes: kilobytes / 1024 };
}

/** Sums up several runs of the same work. */
export function summarize(runs: readonly Measurement[]): Measurement {
  const seconds = median(runs.map((run) => run.seconds));
  if (runs[0].megabytes === undefined) return { seconds };
  return {
    seconds,
    cpuSeconds: median(runs.map((run) => run.cpuSeconds!)),
    megabytes: Math.max(...runs.map((run) => run.megabytes!)),
  };
}
