/** Runs tests/spark against a throwaway Spark cluster. Arguments go to `deno test`. */
import { existsSync } from "node:fs";
import { interruption, runTests } from "./run_tests.ts";
import { startSpark } from "./spark_server.ts";

async function test(args: string[], signal: AbortSignal): Promise<number> {
  await using server = await startSpark({}, signal);
  const paths = args.some((argument) => existsSync(argument)) ? [] : ["tests/spark/"];
  const env = { SLUICE_TEST_SPARK_PORT: String(server.port) };
  return await runTests([...paths, ...args], env, signal);
}

Deno.exit(await test(Deno.args, interruption()));
