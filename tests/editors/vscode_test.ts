import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import { writeVsix } from "../../scripts/packaging/vsix.ts";
import { CHECKOUT, testProject } from "../support/mod.ts";
import { fakeVscode } from "./fake_vscode.ts";

const MARKUP = "<img src=x onerror=alert(1)>[x](command:quit)";
const REPORT = `with paid as (select 1 as id, '${MARKUP}' as "<b>")
select id, '{{ target.name }}' as target from paid`;

Deno.test({
  name: "the packaged extension, with the real server and only the editor replaced",
  // The language client leaves a timer for a server that does not stop.
  sanitizeOps: false,
  sanitizeResources: false,
}, async (t) => {
  await using folder = await testProject();
  const files = {
    "dbt_project.yml": "name: test\nprofile: test\nmodel-paths: [sql]",
    "profiles.yml": folder.read("profiles.yml"),
    "sql/report.sql": REPORT,
    "sql/broken.sql":
      `select cast('${MARKUP}' as int) from {{ ref('report') }} union all select 'x'::int`,
    "dbt_packages/tools/dbt_project.yml": "name: tools\nprofile: other",
  };
  for (const [path, text] of Object.entries(files)) folder.write(`code/shop/${path}`, text);
  for (
    const [path, bytes] of Object.entries(
      unzipSync(Deno.readFileSync(await writeVsix(folder.root))),
    )
  ) {
    folder.write(path, bytes);
  }
  const inShop = (path: string): string => folder.path(`code/shop/${path}`);
  const editor = fakeVscode(folder.path("code"));
  const { seen, user, handlers, yaml } = editor;

  const code = folder.read("extension/extension.js");
  const vscode = editor.module(
    Array.from(code.matchAll(/(?:vscode\w*|code\d*)\s*\.\s*(\w+)/g), ([, name]) => name),
  );
  const require = createRequire(import.meta.url);
  const module = { exports: {} };
  new Function("module", "require", code)(
    module,
    (name) => name === "vscode" ? vscode : require(name),
  );
  const extension = module.exports;
  await using _ = { [Symbol.asyncDispose]: () => extension.deactivate() };
  const run = (name: string) => handlers.get(`sluice.${name}`)();
  const cells = (): string[] =>
    Array.from(seen.pages.at(-1).html.matchAll(/<td[^>]*>(.*?)<\/td>/g), ([, text]) => text);

  const started = folder.path("started");
  folder.write(
    "code/.venv/bin/sluice",
    `#!/bin/sh\necho >> '${started}'\nexec '${Deno.execPath()}' run -A -q '${CHECKOUT}/main.ts' "$@"`,
  );
  Deno.chmodSync(folder.path("code/.venv/bin/sluice"), 0o755);

  await t.step(
    "has every command that it declares, and runs nothing until it is trusted",
    async () => {
      await extension.activate(editor.context(folder.path("extension")));
      await editor.open(inShop("sql/report.sql"));
      const { commands } = JSON.parse(folder.read("extension/package.json")).contributes;
      for (const { command } of commands) await handlers.get(command)();
      assert.deepEqual(
        seen.messages.splice(0),
        commands.map(() => "Sluice runs nothing until you trust this workspace."),
      );
      assert.deepEqual([folder.exists("started"), seen.tasks], [false, []]);
    },
  );

  await t.step("says once how to install a Sluice that is missing", async () => {
    user.settings.path = "tools/sluice";
    await editor.trust();
    await editor.open(inShop("sql/report.sql"));
    assert.match(
      seen.messages.splice(0).join("\n"),
      /^There is no Sluice at "tools\/sluice". Install its wheel.*$/,
    );
    user.settings.path = "";
    await run("restart");
    assert.deepEqual([seen.status, seen.messages], ["$(database) dev", []]);
  });

  await t.step("serves an installed package's files from the project around them", async () => {
    await editor.open(inShop("dbt_packages/tools/dbt_project.yml"));
    assert.equal(folder.read("started"), "\n");
  });

  await t.step("previews a model, a selection and a CTE, and their values stay text", async () => {
    await editor.open(inShop("sql/report.sql"), [1, 0]);
    await run("previewRows");
    assert.deepEqual(cells(), ["1", "dev"]);
    await editor.open(inShop("sql/report.sql"), [0, 14], [0, 28]);
    await run("previewRows");
    assert.deepEqual(cells(), ["1"]);
    await editor.open(inShop("sql/report.sql"), [1, 0]);
    user.picks = "paid";
    await run("previewCte");
    assert.deepEqual(cells(), ["1", "&#60;img src=x onerror=alert(1)&#62;[x](command:quit)"]);
    await editor.open(inShop("sql/broken.sql"), [0, 0], [
      0,
      files["sql/broken.sql"].indexOf(" from"),
    ]);
    await run("previewRows");
    assert.match(seen.pages.at(-1).html, /<pre>Database Error[^]*&#60;img/);
    for (const { html, options } of seen.pages) {
      assert.doesNotMatch(html, /<img|<b>/);
      assert.deepEqual([options.enableScripts, options.enableCommandUris], [false, []]);
    }
  });

  await t.step("draws the lineage", async () => {
    await run("showLineage");
    const names = Array.from(
      seen.pages.at(-1).html.matchAll(/>(\w+) <tspan>/g),
      ([, name]) => name,
    );
    assert.deepEqual(names, ["report", "broken"]);
  });

  await t.step("compiles, builds and tests with the chosen target", async () => {
    await editor.open(inShop("sql/report.sql"));
    user.picks = "prod";
    await run("pickTarget");
    assert.equal(seen.status, "$(database) prod");
    await run("showCompiled");
    assert.equal(seen.shownText, REPORT.replace("{{ target.name }}", "prod"));
    await run("build");
    await run("test");
    const [{ args, cwd }, testing] = seen.tasks;
    assert.deepEqual(testing.args, args.with(0, "test"));
    assert.ok((await folder.run([...args, "--project-dir", cwd])).success);
    assert.deepEqual(await folder.query("select target from prod.report"), [{ target: "prod" }]);
  });

  await t.step("gives the YAML extension a schema for the project's files alone", () => {
    const titleOf = (path: string): string | undefined => {
      const schema = yaml.schemaOf(pathToFileURL(inShop(path)).href);
      return schema && JSON.parse(yaml.contentOf(schema)).title;
    };
    assert.deepEqual(
      ["dbt_project.yml", "sql/a/b.yml", "models/b.yml", "../selectors.yml"].map(titleOf),
      ["dbt_project.yml", "Property file", undefined, undefined],
    );
    assert.deepEqual(seen.messages, []);
  });
});
