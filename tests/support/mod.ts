export { capturedOutput } from "./captured_output.ts";
export { inTerminal, screenOf } from "./screen.ts";
export { type Exit, exitOf, runSluice, type SpawnOptions, spawnSluice } from "./spawn_sluice.ts";
export {
  CHECKOUT,
  duckdbDatabase,
  postgresDatabase,
  postgresPort,
  type Row,
  type TestDatabase,
} from "./test_database.ts";
export { TestProject, testProject, type TestProjectOptions, type TestRun } from "./test_project.ts";
