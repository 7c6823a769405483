import assert from "node:assert/strict";
import type { TestProject, TestRun } from "../support/mod.ts";

/** The adapters that every built-in macro serves. */
export const ADAPTERS = ["postgres", "duckdb"] as const;

/** Declares a test once for each adapter. */
export function testOnBoth(
  name: string,
  body: (adapter: typeof ADAPTERS[number]) => Promise<void>,
): void {
  for (const adapter of ADAPTERS) Deno.test(`${name} (${adapter})`, () => body(adapter));
}

/** Runs a command with the var `v` set, and requires that exactly the named nodes do not succeed. */
export async function step(
  project: TestProject,
  command: string,
  v = 1,
  failing: string[] = [],
): Promise<TestRun> {
  const run = await project.run(`${command} --vars 'v: ${v}'`);
  const failed = Object.keys(run.statuses).filter((name) =>
    !["success", "pass", "warn"].includes(run.statuses[name])
  );
  assert.deepEqual(failed.sort(), failing.toSorted(), run.output);
  assert.equal(run.exitCode, failing.length > 0 ? 1 : 0, run.output);
  return run;
}

/** Returns the rows of a query as sorted lines, with `|` between values and `-` for null. */
export async function lines(project: TestProject, sql: string): Promise<string[]> {
  const rows = await project.query(sql);
  return rows.map((row) => Object.values(row).map((value) => value ?? "-").join("|")).sort();
}

/** Returns the lines of one relation in the schema `analytics`. */
export function rowsOf(project: TestProject, name: string, columns = "*"): Promise<string[]> {
  return lines(project, `select ${columns} from analytics.${name}`);
}

/** Returns the names of a relation's columns, in order. */
export async function columnsOf(project: TestProject, name: string): Promise<unknown[]> {
  const rows = await project.query(`select column_name from information_schema.columns
    where table_schema = 'analytics' and table_name = '${name}' order by ordinal_position`);
  return rows.map((row) => row.column_name);
}

/** Returns the name and type of every table and view in a schema. */
export function relationsIn(project: TestProject, schema = "analytics"): Promise<string[]> {
  return lines(
    project,
    `select table_name, table_type from information_schema.tables where table_schema = '${schema}'`,
  );
}

/** Returns the text of a model with the given config. `v` is in scope in both. */
export function model(config: string, sql: string): string {
  return `{% set v = var('v', 1) %}{{ config(${config}) }}\n${sql}`;
}
