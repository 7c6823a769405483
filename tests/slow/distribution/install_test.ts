import assert from "node:assert/strict";
import { cpSync, globSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { smokeTest } from "../../../scripts/smoke_test.ts";
import { CHECKOUT, exitOf, testProject } from "../../support/mod.ts";

const SHIPPED = [
  "deno.json",
  "deno.lock",
  "LICENSE",
  "NOTICE",
  "lib",
  "schemas",
  "scripts",
  "site",
];

async function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  const command = program === "deno" ? Deno.execPath() : program;
  const { exitCode, output } = exitOf(await new Deno.Command(command, { args, cwd }).output());
  assert.equal(exitCode, 0, output);
  return output;
}

function copyCheckout(folder: string): void {
  const entries = [...Deno.readDirSync(CHECKOUT)].filter(({ name }) => name.endsWith(".ts"));
  for (const name of [...SHIPPED, ...entries.map((entry) => entry.name)]) {
    cpSync(join(CHECKOUT, name), join(folder, name), { recursive: true });
  }
}

/** `deno pack` has no --no-check, and would spend most of this test on what `deno check` covers. */
function skipTypeChecks(folder: string): void {
  for (const file of globSync("**/*.{ts,js}", { cwd: folder })) {
    const path = join(folder, file);
    Deno.writeTextFileSync(path, `// @ts-nocheck\n${Deno.readTextFileSync(path)}`);
  }
}

Deno.test("installed from a clone as the manual says, sluice starts and builds a project", async () => {
  await using p = await testProject();
  // The working tree is committed afresh, so that changes are tested before their commit.
  copyCheckout(p.path("origin"));
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "-m", "Start"]]) {
    await run(p.path("origin"), "git", ...args);
  }
  await run(p.root, "git", "clone", pathToFileURL(p.path("origin")).href, "sluice");
  assert.match(
    Deno.readTextFileSync(join(CHECKOUT, "docs/guides/install.md")),
    /^deno task install$/m,
  );
  const env = { DENO_INSTALL_ROOT: p.root };
  const task = new Deno.Command(Deno.execPath(), {
    args: ["task", "install"],
    cwd: p.path("sluice"),
    env,
  });
  const { exitCode, output } = exitOf(await task.output());
  assert.equal(exitCode, 0, output);
  await smokeTest([p.path("bin/sluice")], ["duckdb"]);
});

Deno.test("installed from the packed tarball, sluice starts and builds a project", async () => {
  await using p = await testProject();
  copyCheckout(p.path("source"));
  skipTypeChecks(p.path("source"));
  await run(p.path("source"), "deno", "pack", "--allow-slow-types", "-o", p.path("s.tgz"));
  await run(p.root, "tar", "xzf", "s.tgz");
  await run(p.path("package"), "deno", "install");
  const flags = ["--global", "-A", "--no-prompt", "--unstable-worker-options", "--name", "sluice"];
  await run(p.path("package"), "deno", "install", ...flags, "--root", p.root, "main.js");
  await smokeTest([p.path("bin/sluice")]);
});
