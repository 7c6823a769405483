import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT, testProject } from "./support/mod.ts";

Deno.test("the example builds twice without a warning, and answers its query", async () => {
  await using project = await testProject();
  cpSync(join(CHECKOUT, "examples/ferries"), project.root, {
    recursive: true,
    filter: (path) => !/(target|logs|\.duckdb(\.wal)?)$/.test(path),
  });
  for (const _ of [1, 2]) {
    const { success, output } = await project.run("build --warn-error");
    assert.ok(success && !output.includes("WARNING"), output);
  }
  const query = project.read("queries/league_table.sql");
  const { output } = await project.run(["show", "-q", "--output", "json", "--inline", query]);
  assert.deepEqual(JSON.parse(output).show[0], {
    route: "Gull Point - Long Sand",
    passengers: 764,
    takings: 3438,
    percent_on_time: 67,
  });
});
