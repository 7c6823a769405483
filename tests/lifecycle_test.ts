import assert from "node:assert/strict";
import { globSync, statSync } from "node:fs";
import { join } from "node:path";
import expected from "./cases/lifecycle/expected.json" with { type: "json" };
import { CHECKOUT, testProject } from "./support/mod.ts";

const FOLDER = join(CHECKOUT, "tests/cases/lifecycle");

/** The two shell steps of steps.txt. */
const EDITS = {
  mkdir: (project) => project.write("state/manifest.json", project.read("target/manifest.json")),
  echo(project, step) {
    const [, line, path] = /"(.*)" >> (.*)/.exec(step);
    project.write(path, `${project.read(path)}${line}\n`);
  },
};

Deno.test("a project's life of 17 steps goes as it does in dbt Core", async () => {
  const paths = globSync("**/*", { cwd: FOLDER }).filter((it) =>
    statSync(join(FOLDER, it)).isFile()
  );
  const files = Object.fromEntries(
    paths.map((it) => [it, Deno.readTextFileSync(join(FOLDER, it))]),
  );
  await using project = await testProject(files, { adapter: "postgres" });
  const { dev } = JSON.parse(project.read("profiles.yml")).test.outputs;
  const outputs = { dev, other: { ...dev, schema: "other" } };
  project.write("profiles.yml", JSON.stringify({ library: { target: "dev", outputs } }));

  const steps = files["steps.txt"].trim().split("\n");
  assert.equal(steps.length, 17);
  for (const [at, step] of steps.entries()) {
    if (step.startsWith("sql:")) await project.query(step.slice(4));
    else if (step.startsWith("sh:")) EDITS[step.split(" ")[1]](project, step);
    else {
      const { exitCode, output, result } = await project.run(step);
      const facts = { "exit code": exitCode };
      if (step.startsWith("ls")) facts.output = output.trim().split(/\s+/).sort();
      for (const { unique_id, status, failures = null } of result?.results ?? []) {
        facts[unique_id] = [status, failures];
      }
      assert.deepEqual(facts, expected.steps[at + 1], `${step}\n${output}`);
    }
  }

  const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();
  for (const [table, rows] of Object.entries(expected.rows)) {
    const columns = await project.query(
      `select attname from pg_attribute where attrelid = '${table}'::regclass and attnum > 0
      and not attisdropped order by attnum`,
    );
    const list = columns.map(({ attname }) => `"${attname}"::text`).join();
    const actual = await project.query(`select ${list} from ${table}`);
    assert.deepEqual(sorted(actual.map(Object.values)), sorted(rows), table);
  }
});
