/**
 * Runs tests/warehouses/NAME for each cloud warehouse that is named, or for all, against its local
 * emulator. With `--profile NAME [--target NAME] [--profiles-dir FOLDER]` it runs against that
 * account instead. Arguments after `--` go to `deno test`.
 */
import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import type { DataRecord } from "../lib/python/mod.ts";
import { interruption, runTests } from "./run_tests.ts";
import { accountOutput } from "./warehouses/account.ts";
import { emulatorNames, startEmulator } from "./warehouses/emulator.ts";
import { Stage } from "./warehouses/stage.ts";

const TEXT = { type: "string" } as const;

function runSuite(
  output: DataRecord,
  kind: "emulator" | "account",
  testArguments: string[],
  signal: AbortSignal,
): Promise<number> {
  const chosen = testArguments.some((argument) => existsSync(argument));
  const paths = chosen ? [] : [`tests/warehouses/${output.type}/`];
  const env = { SLUICE_TEST_WAREHOUSE: JSON.stringify({ output, kind }) };
  return runTests([...paths, ...testArguments], env, signal);
}

async function test(args: string[], signal: AbortSignal): Promise<number> {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const testArguments = args.slice(end + 1);
  const { values, positionals } = parseArgs({
    args: args.slice(0, end),
    options: { profile: TEXT, target: TEXT, "profiles-dir": TEXT },
    allowPositionals: true,
  });
  const known = emulatorNames();
  const account = values.profile === undefined
    ? undefined
    : accountOutput(values.profile, values.target, values["profiles-dir"]);
  const names = account ? [account.type] : positionals.length > 0 ? positionals : known;
  const unknown = names.find((name) => !known.includes(name));
  if (unknown) throw new Error(`There is no suite for "${unknown}". Use ${known.join(", ")}.`);
  if (account) return await runSuite(account, "account", testArguments, signal);

  let exitCode = 0;
  for (const name of names) {
    await using stage = new Stage(name, signal);
    const output = await startEmulator(name, stage);
    exitCode = await runSuite(output, "emulator", testArguments, signal) || exitCode;
  }
  return exitCode;
}

Deno.exit(await test(Deno.args, interruption()));
