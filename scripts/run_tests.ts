import { stripVTControlCharacters } from "node:util";

const SUMMARY = /^(?:ok|FAILED) \| (\d+) passed.*? \| (\d+) failed/m;
const SIGNALS: Deno.Signal[] = Deno.build.os === "windows"
  ? ["SIGINT"]
  : ["SIGINT", "SIGTERM", "SIGHUP"];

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
  if (signal.aborted) return 1;
  await using child = new Deno.Command(Deno.execPath(), {
    args: ["test", "-A", "--no-check", ...args],
    env: { ...env, DO_NOT_TRACK: "1" },
    stdin: "null",
    stdout: "piped",
    signal,
  }).spawn();

  const decoder = new TextDecoder();
  let tail = "";
  for await (const chunk of child.stdout) {
    await print(chunk);
    tail = (tail + decoder.decode(chunk, { stream: true })).slice(-2000);
  }
  const { success } = await child.status;
  const [, passed = 0, failed = 0] = SUMMARY.exec(stripVTControlCharacters(tail)) ?? [];
  // A run that broke off has no summary, and must not look clean.
  const failures = success ? failed : Math.max(1, Number(failed));
  await print(new TextEncoder().encode(`${passed} passed, ${failures} failed\n`));
  return success ? 0 : 1;
}

async function print(bytes: Uint8Array): Promise<void> {
  for (let at = 0; at < bytes.length;) at += await Deno.stdout.write(bytes.subarray(at));
}
