import { cpSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT, type TestProject, testProject } from "../support/mod.ts";

/** Returns a copy of a project in tests/cases, with the test's own profile. */
export async function caseProject(
  name: string,
  adapter: "postgres" | "duckdb",
): Promise<TestProject> {
  const project = await testProject({}, { adapter, env: { DBT_PROFILE: "test" } });
  cpSync(join(CHECKOUT, "tests/cases", name), project.root, { recursive: true });
  return project;
}
