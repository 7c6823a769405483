export { capturedOutput } from "./captured_output.ts";
export { type Exit, exitOf, runSluice, type SpawnOptions, spawnSluice } from "./spawn_sluice.ts";
export { CHECKOUT, postgresPort, type Row } from "./test_database.ts";
export { TestProject, testProject, type TestProjectOptions, type TestRun } from "./test_project.ts";
