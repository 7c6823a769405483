import assert from "node:assert/strict";
import { type TestProject, testProject, type TestProjectOptions } from "../support/mod.ts";

/** The interpreter that `deno task test:python` has prepared. */
export const PYTHON: string = Deno.env.get("SLUICE_TEST_PYTHON") ??
  assert.fail("Run `deno task test:python`, or set SLUICE_TEST_PYTHON");

/** Returns a project whose commands find that interpreter. */
export function pythonProject(
  files: Record<string, string>,
  options: TestProjectOptions = {},
): Promise<TestProject> {
  return testProject(files, { ...options, env: { SLUICE_PYTHON: PYTHON, ...options.env } });
}

/** Returns the text of a Python model with these lines as its body. */
export function model(...body: string[]): string {
  return `def model(dbt, session):\n${body.map((line) => `    ${line}\n`).join("")}`;
}

/** Runs SQL in the interpreter's own DuckDB, with its defaults, and returns the rows as JSON. */
export async function queryInPython(path: string, sql: string): Promise<unknown[][]> {
  const script = "import duckdb, json, sys\nwith duckdb.connect(sys.argv[1]) as it:\n" +
    "    print(json.dumps(it.execute(sys.argv[2]).fetchall()))";
  const { stdout, stderr, success } = await new Deno.Command(PYTHON, {
    args: ["-c", script, path, sql],
  }).output();
  assert.ok(success, new TextDecoder().decode(stderr));
  return JSON.parse(new TextDecoder().decode(stdout));
}
