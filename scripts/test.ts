/** Runs the tests against a throwaway Postgres server. Arguments go to `deno test`. */
import { existsSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import { startPostgres } from "./postgres_server.ts";

/** These suites need programs of their own, and have their own tasks. */
const SEPARATE_SUITES = ["tests/spark", "tests/browser"];
const SUMMARY = /^(?:ok|FAILED) \| (\d+) passed.*? \| (\d+) failed/m;
const SIGNALS: Deno.Signal[] = Deno.build.os === "windows"
  ? ["SIGINT"]
  : ["SIGINT", "SIGTERM", "SIGHUP"];

async function runTests(args: string[], signal: AbortSignal): Promise<number> {
  await using server = await startPostgres();
  if (signal.aborted) return 1;
  const chosen = args.some((argument) => existsSync(argument));
  const paths = chosen ? [] : [`--ignore=${SEPARATE_SUITES.join(",")}`, "tests/"];
  await using child = new Deno.Command(Deno.execPath(), {
    args: ["test", "-A", "--no-check", "--parallel", ...paths, ...args],
    env: { SLUICE_TEST_PG_PORT: String(server.port), DO_NOT_TRACK: "1" },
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

const interrupted = new AbortController();
for (const signal of SIGNALS) Deno.addSignalListener(signal, () => interrupted.abort());
Deno.exit(await runTests(Deno.args, interrupted.signal));
