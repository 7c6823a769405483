/**
 * Runs the tests against a throwaway Postgres server. Arguments that are files or folders choose
 * the tests, and the others go to `deno test`.
 */
import { existsSync, globSync, statSync } from "node:fs";
import config from "../deno.json" with { type: "json" };
import { startPostgres } from "./postgres_server.ts";
import { interruption, runTestFiles } from "./run_tests.ts";

/** These suites are slow or need programs of their own, and have their own tasks. */
const SEPARATE_SUITES = [
  ...config.tasks["test:integration"].match(/tests\/\w+/g)!,
  "tests/slow",
  "tests/pooler",
  "tests/python_host",
  "tests/spark",
  "tests/warehouses",
  "tests/browser",
];

function testsIn(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return globSync(`${path}/**/*_test.ts`).map((file) => file.replaceAll("\\", "/")).sort();
}

async function test(given: string[], signal: AbortSignal): Promise<number> {
  await using server = await startPostgres();
  const chosen = given.filter((argument) => existsSync(argument));
  const files = chosen.length > 0 ? chosen.flatMap(testsIn) : testsIn("tests")
    .filter((file) => !SEPARATE_SUITES.some((suite) => file.startsWith(`${suite}/`)));
  return await runTestFiles(files, {
    args: given.filter((argument) => !chosen.includes(argument)),
    env: { SLUICE_TEST_PG_PORT: String(server.port) },
    jobs: Number(Deno.env.get("DENO_JOBS")) || Math.min(navigator.hardwareConcurrency, 4),
  }, signal);
}

Deno.exit(await test(Deno.args, interruption()));
