import assert from "node:assert/strict";
import { join } from "node:path";
import TUTORIAL from "../../docs/guides/tutorial.md" with { type: "text" };
import { execute } from "../../lib/cli/mod.ts";
import { fixedEnv } from "../../lib/files/mod.ts";
import { SpareWorkers } from "../../lib/scheduler/mod.ts";
import { capturedOutput, testProject } from "../support/mod.ts";

Deno.test("the tutorial's commands run, and print what it says", async () => {
  await using p = await testProject();
  using spareWorkers = new SpareWorkers();
  const home = p.path("home");
  Deno.mkdirSync(home);
  for (const file of ["dbt_project.yml", "profiles.yml"]) p.remove(file);
  let cwd = home;
  let output = capturedOutput();
  let commands = 0;
  for (const [, language, text] of TUTORIAL.matchAll(/^```(\w+)\n([^]*?)^```/gm)) {
    if (language === "text") assert.ok(output.text.includes(text.trim()), output.text);
    else if (language !== "sh") Deno.writeTextFileSync(join(cwd, text.split(/\s/)[1]), text);
    for (const line of language === "sh" ? text.trim().split("\n") : []) {
      const [program, ...args] = line.replace(/ *#.*/, "").split(" ");
      if (program === "cd") {
        cwd = join(cwd, args[0]);
        continue;
      }
      assert.equal(program, "sluice");
      output = capturedOutput();
      const host = {
        cwd,
        env: fixedEnv({ HOME: home }),
        stdout: output,
        stderr: output,
        spareWorkers,
      };
      const { exitCode } = await execute(args, host);
      assert.equal(exitCode, line.includes("exits with 1") ? 1 : 0, `${line}\n${output.text}`);
      commands++;
    }
  }
  assert.ok(commands >= 10);
});
