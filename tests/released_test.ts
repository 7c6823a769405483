import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { rowsOf, step, testOnBoth } from "./macros/project.ts";
import { CHECKOUT, type TestProject, testProject } from "./support/mod.ts";

const FOLDER = join(CHECKOUT, "tests/cases/released");

function stored(name: string): Uint8Array {
  const bytes = Deno.readFileSync(join(FOLDER, name));
  return name.endsWith(".gz") ? gunzipSync(bytes) : bytes;
}

/** Returns the project as the first release left it, with its packages installed from its lock. */
async function releasedProject(adapter: "postgres" | "duckdb"): Promise<TestProject> {
  const project = await testProject({}, { adapter });
  cpSync(join(FOLDER, "project"), project.root, { recursive: true });
  if (adapter === "duckdb") project.write("test.duckdb", stored("test.duckdb.gz"));
  else await project.query(new TextDecoder().decode(stored("postgres.sql")));
  const lock = project.read("package-lock.yml");
  await step(project, "deps");
  assert.equal(project.read("package-lock.yml"), lock);
  return project;
}

testOnBoth("the tables of the first release are continued", async (adapter) => {
  await using project = await releasedProject(adapter);
  const ids = await rowsOf(project, "by_time", "dbt_scd_id");
  await step(project, "build --event-time-start 2024-01-03 --event-time-end 2024-01-04", 3);

  assert.deepEqual(await rowsOf(project, "latest", "kind"), ["fern 3", "ivy", "moss"]);
  assert.ok((await rowsOf(project, "daily", "kind")).includes("fern 2"));
  const versions = "kind, dbt_valid_to is null as is_current";
  const ferns = ["fern 1|false", "fern 2|false", "fern 3|true"];
  assert.deepEqual(
    await rowsOf(project, "by_check", versions),
    [...ferns, "ivy|true", "moss|false", "moss|true"],
  );
  assert.deepEqual(
    await rowsOf(project, "by_time", versions),
    [...ferns, "ivy|true", "moss|false", "moss|false", "moss|true"],
  );
  const now = new Set(await rowsOf(project, "by_time", "dbt_scd_id"));
  assert.equal(now.size, 7);
  assert.ok(now.isSupersetOf(new Set(ids)));
});

Deno.test("the artifacts and the build history of the first release are read", async () => {
  await using project = await releasedProject("duckdb");
  for (const name of ["manifest.json", "run_results.json"]) {
    project.write(`state/${name}`, stored(`${name}.gz`));
  }
  project.write("target/sluice_builds.json", stored("sluice_builds.json"));
  const fresh = await project.run("build -s rarely --only-stale --vars 'v: 2'");
  assert.deepEqual(fresh.statuses, { rarely: "no-op" }, fresh.output);

  project.write("models/latest.sql", `${project.read("models/latest.sql")} -- edited`);
  const changed = "run -s state:modified,result:success --state state";
  assert.deepEqual((await step(project, changed, 2)).statuses, { latest: "success" });
});
