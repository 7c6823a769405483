import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join, relative } from "node:path";
import { splitWords } from "../../lib/permissions/mod.ts";
import { driverDatabase } from "../conformance/driver_database.ts";
import { CHECKOUT, type TestProject, testProject, type TestRun } from "../support/mod.ts";

/** The databases that a case can run on, as `testProject` takes them. */
export const DATABASES = {
  postgres: "postgres",
  duckdb: "duckdb",
  pglite: (root: string) => driverDatabase({ type: "pglite", path: "database" }, root),
} as const;

export type Database = keyof typeof DATABASES;

/** The lines of steps.txt that begin with a word and a colon. Any other is a command that passes. */
const STEPS: Record<string, (project: TestProject, text: string) => unknown> = {
  sql: (project, sql) => project.query(`begin; ${sql}; commit`),
  /** Keeps the manifest in a folder, for `--state`. */
  save: (project, folder) =>
    project.write(`${folder}/manifest.json`, project.read("target/manifest.json")),
  /** Takes a file, the text in it to replace, and the new text. */
  edit(project, words) {
    const [path, old, text] = splitWords(words);
    assert.ok(project.read(path).includes(old), `${path} does not hold ${old}`);
    project.write(path, project.read(path).replace(old, () => text));
  },
};

/** A project in a folder of tests/cases. */
export interface Case {
  folder: string;
  behaviour: string;
  /** Those that it applies to. By default, all. */
  databases?: readonly Database[];
  /** Gets the runs of the commands, after the last step. */
  check?(runs: TestRun[], project: TestProject): unknown;
}

/**
 * Tests each case by following its steps.txt. A command must exit with 0, or with another code after
 * `fails:`. The target `dev` builds into the schema `analytics`, and `other` into `other`.
 */
export function testCases(cases: readonly Case[], database: Database, group = "safer"): void {
  for (const { folder, behaviour, databases, check } of cases) {
    if (databases && !databases.includes(database)) continue;
    Deno.test(`${behaviour} (${database})`, async () => {
      await using project = await testProject(filesOf(join(group, folder)), {
        adapter: DATABASES[database],
      });
      const { dev } = JSON.parse(project.read("profiles.yml")).test.outputs;
      const [, profile] = /^profile: *(\w+)/m.exec(project.read("dbt_project.yml"))!;
      const outputs = { dev, other: { ...dev, schema: "other" } };
      project.write("profiles.yml", JSON.stringify({ [profile]: { target: "dev", outputs } }));
      const runs = await followSteps(project);
      await check?.(runs, project);
    });
  }
}

async function followSteps(project: TestProject): Promise<TestRun[]> {
  const runs: TestRun[] = [];
  for (const line of project.read("steps.txt").trim().split("\n")) {
    const [, kind, text] = /^(?:(\w+): )?(.*)$/.exec(line)!;
    if (kind && kind !== "fails") {
      await STEPS[kind](project, text);
      continue;
    }
    const run = await project.run(text);
    assert.equal(run.success, kind !== "fails", `${line}\n${run.output}`);
    // A selection that finds nothing passes too.
    assert.doesNotMatch(run.output, /Nothing to do/, line);
    runs.push(run);
  }
  return runs;
}

function filesOf(folder: string): Record<string, Uint8Array> {
  const root = join(CHECKOUT, "tests/cases", folder);
  const paths = readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(paths.map((path) => [relative(root, path), Deno.readFileSync(path)]));
}
