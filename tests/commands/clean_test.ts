import assert from "node:assert/strict";
import { TempFolder } from "../files/temp_folder.ts";
import { testProject } from "../support/mod.ts";

Deno.test("clean deletes the clean-targets, and follows no link inside them", async () => {
  const files = {
    "target/a/b": "",
    "dbt_packages/x/y": "",
    "shared/kept.sql": "",
    "other/kept": "",
  };
  await using p = await testProject(files, {
    project: "clean-targets: [target, dbt_packages, absent]",
  });
  Deno.symlinkSync("../shared", p.path("dbt_packages/shared"));
  assert.ok((await p.run("clean")).success);
  assert.deepEqual(Object.keys(files).filter((path) => p.exists(path)), [
    "shared/kept.sql",
    "other/kept",
  ]);
  assert.deepEqual([p.exists("target"), p.exists("dbt_packages")], [false, false]);
});

Deno.test("clean takes the target path by default, and needs no profile", async () => {
  await using p = await testProject({ "out/a": "", "target/a": "" });
  p.remove("profiles.yml");
  assert.ok((await p.run("clean --target-path out")).success);
  assert.deepEqual([p.exists("out"), p.exists("target")], [false, true]);
});

Deno.test("clean deletes nothing if a target is outside the project or holds its sources", async () => {
  using outside = new TempFolder({ "sub/kept": "" });
  await using p = await testProject({ "target/a": "", "src/models/a.sql": "", ".git/HEAD": "" });
  Deno.symlinkSync(outside.root, p.path("link"));
  for (
    const target of [
      outside.root,
      "link",
      "link/sub",
      ".",
      "src",
      "src/models",
      "target/..",
      ".git",
    ]
  ) {
    p.write(
      "dbt_project.yml",
      `name: test\nmodel-paths: [src/models]\nclean-targets: [target, "${target}"]`,
    );
    const { exitCode, output } = await p.run("clean --no-clean-project-files-only");
    assert.equal(exitCode, 2);
    assert.match(output, /Will not clean/);
  }
  assert.deepEqual([p.exists("target/a"), outside.names("sub")], [true, ["kept"]]);
});
