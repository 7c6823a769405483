/** Runs tests/python_host in a Python environment of its own. Arguments go to `deno test`. */
import { existsSync } from "node:fs";
import { pythonEnvironment } from "./python_environment.ts";
import { interruption, runTests } from "./run_tests.ts";

const PACKAGES = [
  "duckdb==2.0.1",
  "numpy==2.4.6",
  "pandas==3.1.2",
  "polars==2.2.0",
  "polars-runtime-32==2.2.0",
  "pyarrow==27.0.0",
  "python-dateutil==2.9.0.post0",
  "six==1.17.0",
];

async function test(args: string[], signal: AbortSignal): Promise<number> {
  const python = await pythonEnvironment("python-host", "3", PACKAGES, signal);
  const paths = args.some((argument) => existsSync(argument)) ? [] : ["tests/python_host/"];
  // The environment is installed uncompiled, and each test would compile pandas anew.
  const env = { SLUICE_TEST_PYTHON: python, PYTHONDONTWRITEBYTECODE: "" };
  return await runTests([...paths, ...args], env, signal);
}

Deno.exit(await test(Deno.args, interruption()));
