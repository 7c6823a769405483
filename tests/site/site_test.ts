import assert from "node:assert/strict";
import type { SiteData, SiteResource } from "../../lib/site/mod.ts";
import { testProject } from "../support/mod.ts";
import { documentedBakery } from "./bakery.ts";
import { dataOf } from "./written_data.ts";

function named(data: SiteData, title: string): SiteResource {
  return data.resources.find((resource) => resource.title === title)!;
}

Deno.test("the site holds", async (test) => {
  await using project = await documentedBakery();
  const data = dataOf(project);

  await test.step("the database's columns, overlaid with the documented ones in any case", () => {
    const columns = named(data, "sales").columns!
      .map(({ name, type, description, missing }) => [name, type, description, missing]);
    assert.deepEqual(columns, [
      ["receipt_id", "INTEGER", "Identifies the receipt.", undefined],
      ["rung_at", "TIMESTAMP", undefined, undefined],
      ["product", "VARCHAR", undefined, undefined],
      ["amount", "DECIMAL(18,2)", "Quantity times price, in euros.", undefined],
      ["discount", undefined, "Planned.", true],
    ]);
  });

  await test.step("where each column comes from", () => {
    assert.deepEqual(named(data, "sales").columns![2].origin, {
      kind: "rename",
      sources: [{ node: "model.test.stg_products", column: "name" }],
    });
  });

  await test.step("what a source's test is about, and the source's freshness", () => {
    const { tested } = named(data, "source_unique_till_receipts_id");
    assert.deepEqual(tested, { nodes: ["source.test.till.receipts"], column: "id" });
    assert.equal(named(data, "till.receipts").freshness?.status, "warn");
  });

  await test.step("the project's macros with their types, and none of the built-in ones", () => {
    const macros = data.resources.filter(({ resource_type }) => resource_type === "macro");
    assert.deepEqual(macros.map(({ signature }) => signature), [
      "euros(cents: str, scale: int = 2) -> str",
      "load_till()",
    ]);
  });

  await test.step("of a hidden model only its place in the graph", () => {
    assert.deepEqual(named(data, "margins").depends_on.nodes, ["model.test.sales"]);
    assert.doesNotMatch(JSON.stringify(data), /Confidential|amount \* 0\.4/);
  });

  await test.step("the assets as files, and in the one-file site as data", () => {
    assert.equal(project.read("target/assets/loaf.svg"), project.read("assets/loaf.svg"));
    assert.deepEqual(data.assets, {});
    const { assets } = dataOf(project, "static_index.html");
    assert.match(assets["assets/loaf.svg"], /^data:image\/svg\+xml;base64,PHN2Zy/);
  });

  await test.step("the last build and compiled SQL, also when generated again without compiling", async () => {
    project.remove("assets/loaf.svg");
    await project.run("docs generate --no-compile");
    const again = dataOf(project);
    assert.equal(again.run?.command, "build");
    assert.deepEqual(again.run, data.run);
    assert.equal(named(again, "not_null_products_name").result?.status, "warn");
    assert.match(named(again, "sales").code!.compiled!, /"analytics"."stg_receipts"/);
  });

  await test.step("no file of an earlier site", () => {
    assert.ok(!project.exists("target/assets/loaf.svg"));
    assert.ok(!project.exists("target/static_index.html"));
  });
});

Deno.test("a test that was only compiled has no result", async () => {
  await using project = await testProject({ "tests/fails.sql": "select 1" });
  await project.run("compile");
  await project.run("docs generate --empty-catalog");
  assert.equal(named(dataOf(project), "fails").result, undefined);
  assert.equal(dataOf(project).run, undefined);
});

Deno.test("damaged artifacts of earlier commands do not stop the site", async () => {
  await using project = await testProject({ "models/a.sql": "select 1 as id" });
  for (const name of ["run_results", "sources", "manifest", "sluice_site"]) {
    project.write(`target/${name}.json`, "{ broken");
  }
  const { success, output } = await project.run("docs generate --empty-catalog --no-compile");
  assert.ok(success, output);
  assert.match(output, /goes without the last run_results\.json/);
  assert.equal(named(dataOf(project), "a").code?.source, "select 1 as id");
});

Deno.test("no secret reaches the site", async () => {
  const password = "Correct-Horse-9";
  await using project = await testProject({
    "models/a.sql": `{{ config(meta={'name': env_var('DB_PASSWORD')}) }}
      select '{{ env_var("DB_PASSWORD") }}' as a, '{{ var("DBT_ENV_SECRET_KEY") }}' as b`,
    "models/b.sql":
      `select cast('{{ env_var("DB_PASSWORD") }}' as int) as a {{ config(materialized='table') }}`,
    "models/p.yml": `models: [{ name: a, description: "{{ env_var('DB_PASSWORD') }}" }]`,
  }, {
    adapter: "postgres",
    target: {
      password: "{{ env_var('DB_PASSWORD') }}",
      schema: "{{ env_var('DBT_ENV_SECRET_SCHEMA') }}",
    },
    env: { DB_PASSWORD: password, DBT_ENV_SECRET_SCHEMA: "hush_hush" },
  });
  const vars = ["--vars", "{ DBT_ENV_SECRET_KEY: open-sesame }"];
  await project.run(["run", ...vars]);
  assert.ok((await project.run(["docs", "generate", "--static", ...vars])).success);
  const written = [
    JSON.stringify([dataOf(project), dataOf(project, "static_index.html")]),
    ...["index.html", "catalog.json", "sluice_site.json"].map((it) => project.read(`target/${it}`)),
  ];
  for (const text of written) assert.doesNotMatch(text, /Correct-Horse|hush_hush|open-sesame/);
  assert.match(named(dataOf(project), "a").code!.compiled!, /'\*{5}' as a, '\*{5}' as b/);
  assert.match(named(dataOf(project), "b").result!.message!, /invalid input syntax/);
});

Deno.test("an asset path that holds the project, or lies outside it, is left out", async () => {
  await using project = await testProject({ "models/a.sql": "select 1" }, {
    project: `asset-paths: [".", "..", target, absent]`,
  });
  const { success, output } = await project.run("docs generate --empty-catalog");
  assert.ok(success);
  assert.equal(output.match(/is left out of the site/g)?.length, 3);
  assert.ok(!project.exists("target/profiles.yml"));
});

Deno.test("the root project's overviews win over a package's", async () => {
  const block = (name: string, text: string): string =>
    `{% docs __${name}__ %}${text}{% enddocs %}`;
  await using project = await testProject({
    "models/docs.md": block("overview", "Ours"),
    "dbt_packages/extra/dbt_project.yml": "name: extra",
    "dbt_packages/extra/models/a.sql": "select 1",
    "dbt_packages/extra/models/docs.md": block("overview", "Theirs") +
      block("extra", "About extra"),
  });
  await project.run("docs generate --empty-catalog");
  const { overview, packageOverviews } = dataOf(project);
  assert.deepEqual([overview, packageOverviews.extra], ["Ours", "About extra"]);
});

Deno.test("inherit_column_docs reaches columns that only the catalog knows", async () => {
  await using project = await testProject({
    "models/a.sql": "select * from {{ source('main', 'raw') }}",
    "models/s.yml": `sources:
      - name: main
        tables: [{ name: raw, columns: [{ name: id, description: The key. }] }]`,
  }, { project: "flags: { inherit_column_docs: true }" });
  await project.query("create table main.raw (id int, other int)");
  await project.run("docs generate");
  const columns = named(dataOf(project), "a").columns!;
  assert.deepEqual(columns.map(({ description }) => description), ["The key.", undefined]);
});
