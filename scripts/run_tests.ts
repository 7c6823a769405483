import { stripVTControlCharacters } from "node:util";

const SUMMARY = /^(?:ok|FAILED) \| (\d+) passed.*? \| (\d+) failed/m;
const SIGNALS: Deno.Signal[] = Deno.build.os === "windows"
  ? ["SIGINT"]
  : ["SIGINT", "SIGTERM", "SIGHUP"];

interface Counts {
  passed: number;
  failed: number;
}

/** Returns a signal that is aborted in place of ending the process, so that servers get stopped. */
export function interruption(): AbortSignal {
  const interrupted = new AbortController();
  for (const signal of SIGNALS) Deno.addSignalListener(signal, () => interrupted.abort());
  return interrupted.signal;
}

/** Runs `deno test`, ends its output with a plain count, and returns the exit code. */
export async function runTests(
  args: string[],
  env: Record<string, string>,
  signal: AbortSignal,
): Promise<number> {
  return await conclude([await denoTest(args, env, signal, print)]);
}

/**
 * Runs each file in a process of its own, `jobs` at a time. One process for all would grow by
 * gigabytes, because it keeps what its ended workers and embedded databases had allocated.
 */
export async function runTestFiles(
  files: string[],
  { args, env, jobs }: { args: string[]; env: Record<string, string>; jobs: number },
  signal: AbortSignal,
): Promise<number> {
  const waiting = files.values();
  const all: Counts[] = [];
  const failedFiles: string[] = [];
  let printing = Promise.resolve();
  await Promise.all(Array.from({ length: jobs }, async () => {
    for (const file of waiting) {
      let output = "";
      const counts = await denoTest([file, ...args], env, signal, (text) => void (output += text));
      all.push(counts);
      if (counts.failed > 0 && !signal.aborted) failedFiles.push(`Failed: ${file}\n`);
      await (printing = printing.then(() => print(output)));
    }
  }));
  await print(failedFiles.join(""));
  return await conclude(all);
}

async function denoTest(
  args: string[],
  env: Record<string, string>,
  signal: AbortSignal,
  write: (text: string) => void | Promise<void>,
): Promise<Counts> {
  if (signal.aborted) return { passed: 0, failed: 1 };
  await using child = new Deno.Command(Deno.execPath(), {
    args: ["test", "-A", "--no-check", ...args],
    env: { ...env, DO_NOT_TRACK: "1" },
    stdin: "null",
    stdout: "piped",
    signal,
  }).spawn();

  let tail = "";
  for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
    await write(text);
    tail = (tail + text).slice(-2000);
  }
  const { success } = await child.status;
  const [, passed = 0, failed = 0] = SUMMARY.exec(stripVTControlCharacters(tail)) ?? [];
  // A run that broke off has no summary, and must not look clean.
  return { passed: Number(passed), failed: success ? 0 : Math.max(1, Number(failed)) };
}

async function conclude(all: Counts[]): Promise<number> {
  const sum = (key: keyof Counts): number => all.reduce((total, counts) => total + counts[key], 0);
  await print(`${sum("passed")} passed, ${sum("failed")} failed\n`);
  return sum("failed") === 0 ? 0 : 1;
}

async function print(text: string): Promise<void> {
  const bytes = new TextEncoder().encode(text);
  for (let at = 0; at < bytes.length;) at += await Deno.stdout.write(bytes.subarray(at));
}
