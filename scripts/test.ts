/** Runs the tests against a throwaway Postgres server. Arguments go to `deno test`. */
import { existsSync } from "node:fs";
import { startPostgres } from "./postgres_server.ts";
import { interruption, runTests } from "./run_tests.ts";

/** These suites need programs of their own, and have their own tasks. */
const SEPARATE_SUITES = ["tests/spark", "tests/warehouses", "tests/browser"];

async function test(args: string[], signal: AbortSignal): Promise<number> {
  await using server = await startPostgres();
  const chosen = args.some((argument) => existsSync(argument));
  const paths = chosen ? [] : [`--ignore=${SEPARATE_SUITES.join(",")}`, "tests/"];
  const env = { SLUICE_TEST_PG_PORT: String(server.port) };
  return await runTests(["--parallel", ...paths, ...args], env, signal);
}

Deno.exit(await test(Deno.args, interruption()));
