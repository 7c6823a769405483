import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

const CACHE = "target/sluice_parse_cache.jsonl";

Deno.test("--file-diff gives the manifest of files that are not on disk", async () => {
  await using project = await testProject({
    "models/a.sql": "select 1",
    "models/b.sql": "select 1",
  });
  const diff = {
    added: { "models/c.sql": "from {{ ref('a') }}", "models/empty.yml": "# nothing yet" },
    updated: { "dbt_project.yml": "name: test\nprofile: test\nmodels: { +materialized: table }" },
    deleted: ["models/b.sql"],
  };
  project.write("diff.json", JSON.stringify(diff));
  assert.ok((await project.run("parse --file-diff diff.json")).success);
  const kinds = () =>
    Object.values(project.manifest().nodes).map((it) => it.name + it.config.materialized);
  assert.deepEqual(kinds(), ["atable", "ctable"]);
  await project.run("parse");
  assert.deepEqual(kinds(), ["aview", "bview"]);
});

Deno.test("a file diff that is not JSON, or leaves the project, is refused", async () => {
  await using project = await testProject();
  for (const [text, message] of [["{", /not JSON/], ['{"added": {"../x.sql": ""}}', /outside/]]) {
    project.write("diff.json", text);
    const { exitCode, output } = await project.run("parse --file-diff diff.json");
    assert.equal(exitCode, 2);
    assert.match(output, message);
  }
});

Deno.test("the cache is written unless --no-partial-parse is given, and rebuilt if damaged", async () => {
  await using project = await testProject({ "models/a.sql": "select {{ 1 + 1 }}" });
  await project.run("parse --no-partial-parse");
  assert.ok(!project.exists(CACHE));
  await project.run("parse");
  const cache = project.read(CACHE);
  assert.ok(!cache.includes(project.root));
  project.write(CACHE, cache.slice(0, -9));
  const { success, output } = await project.run("parse");
  assert.ok(success && !output.includes("WARNING"), output);
  assert.ok(project.read(CACHE).endsWith("]"));
});
