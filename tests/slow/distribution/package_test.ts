import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { SLUICE_VERSION } from "../../../lib/flags/mod.ts";
import { PLATFORMS } from "../../../scripts/packaging/platforms.ts";
import { bumpVersion } from "../../../scripts/release.ts";
import { CHECKOUT, exitOf, testProject } from "../../support/mod.ts";

const read = (path: string): string => Deno.readTextFileSync(join(CHECKOUT, path));

async function assertPasses(...args: string[]): Promise<void> {
  const command = new Deno.Command(Deno.execPath(), { args, cwd: CHECKOUT });
  const { exitCode, output } = exitOf(await command.output());
  assert.equal(exitCode, 0, output);
}

Deno.test("the package can be published, with no slow types", () =>
  assertPasses("publish", "--dry-run", "--allow-dirty", "--no-check"));

Deno.test("everything that mod.ts exports is documented", () =>
  assertPasses("doc", "--lint", "mod.ts"));

Deno.test("the examples in the library's documentation run", () =>
  assertPasses(
    "test",
    "-A",
    "--no-check",
    "--doc",
    "mod.ts",
    "lib/library",
    "docs/guides/library.md",
  ));

Deno.test("Sluice reports the version that it is published as", () => {
  assert.equal(SLUICE_VERSION, JSON.parse(read("deno.json")).version);
});

Deno.test("the release workflow builds every target", () => {
  const built = [...read(".github/workflows/release.yml").matchAll(/\{ target: ([\w-]+),/g)];
  assert.deepEqual(built.map(([, target]) => target), Object.keys(PLATFORMS));
});

Deno.test("a release moves the version everywhere, and needs something in the changelog", async () => {
  await using p = await testProject({ "CHANGELOG.md": "# Log\n\n## Unreleased\n\n- New\n" });
  for (const path of ["deno.json", "lib/flags/version.ts"]) {
    cpSync(join(CHECKOUT, path), p.path(path));
  }
  assert.throws(() => bumpVersion(p.root, "0.0.1", "2030-01-01"), /Give major, minor, patch/);
  bumpVersion(p.root, "90.0.0", "2030-01-01");
  assert.match(p.read("CHANGELOG.md"), /## Unreleased\n\n## 90\.0\.0 \(2030-01-01\)\n\n- New/);
  assert.match(p.read("lib/flags/version.ts"), /SLUICE_VERSION = "90\.0\.0"/);
  assert.throws(() => bumpVersion(p.root, "patch", "2030-01-02"), /CHANGELOG\.md/);
  assert.equal(JSON.parse(p.read("deno.json")).version, "90.0.0");
});

Deno.test("the sandbox finds PGlite's files without a lock file, as when run from a registry", async () => {
  const module = pathToFileURL(join(CHECKOUT, "lib/databases/pglite/asset_folders.ts"));
  await using p = await testProject({
    "check.ts": `import { assetFolders } from "${module}";
      Deno.statSync(assetFolders()[0] + "pglite.wasm");`,
  });
  await assertPasses("run", "-A", "--no-lock", "--config", "deno.json", p.path("check.ts"));
});
