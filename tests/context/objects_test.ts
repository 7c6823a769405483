import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import recorded from "../cases/objects/recorded.json" with { type: "json" };
import { CHECKOUT, testProject } from "../support/mod.ts";
import { COMMANDS, lookMacro, shownIn } from "./objects_probe.ts";

Deno.test("the objects that templates are given have the attributes recorded from dbt Core", async () => {
  await using project = await testProject({ "macros/look.sql": lookMacro(recorded) }, {
    adapter: "postgres",
  });
  cpSync(join(CHECKOUT, "tests/cases/objects"), project.root, { recursive: true });
  const [{ name }] = await project.query("select current_database() as name");
  let output = "";
  for (const command of COMMANDS) output += (await project.run(command)).output;
  const shown = shownIn(output.replaceAll(`${name}`, "postgres"), recorded);
  const differences = Object.entries(recorded).flatMap(([place, cases]) =>
    Object.entries(cases).filter(([expression, text]) => shown[place][expression] !== text)
      .map(([expression, text]) =>
        `${place}: ${expression} is ${shown[place][expression]}, not ${text}`
      )
  );
  assert.deepEqual(differences, []);
});
