import assert from "node:assert/strict";
import { execute, processHost } from "../../lib/cli/mod.ts";
import { testProject } from "../support/mod.ts";

async function answering(answer: string): Promise<{ exitCode: number; questions: string[] }> {
  await using p = await testProject({ "models/a.sql": "select '{{ env_var('REGION', 'x') }}'" });
  const questions: string[] = [];
  const { exitCode } = await execute(["parse", "--sandbox", "--log-level", "none"], {
    ...processHost(),
    cwd: p.root,
    ask(question): Promise<string> {
      questions.push(question);
      return Promise.resolve(answer);
    },
  });
  return { exitCode, questions };
}

Deno.test("a terminal is asked for a missing grant, and only a yes gives it", async () => {
  const questions = ["Allow --allow-env=REGION for this run?\n[y/N]"];
  assert.deepEqual(await answering("y"), { exitCode: 0, questions });
  assert.deepEqual(await answering(""), { exitCode: 2, questions });
});
