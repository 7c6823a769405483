import assert from "node:assert/strict";
import type { Catalog } from "../../lib/site/mod.ts";
import { type TestProject, testProject } from "../support/mod.ts";

const FILES = {
  "seeds/raw.csv": "id,label\n1,a\n",
  "models/orders.sql":
    `{{ config(materialized='table', persist_docs={'relation': true, 'columns': true}) }}
    select id, cast(1.5 as numeric(5, 2)) as "Net Amount" from {{ ref('raw') }}`,
  "models/recent.sql": "{{ config(schema='other') }} select id from {{ ref('orders') }}",
  "models/inlined.sql": "{{ config(materialized='ephemeral') }} select 1 as id",
  "models/properties.yml": `
models:
  - name: orders
    description: All orders.
    columns: [{ name: id, description: The key. }]
sources:
  - name: shop
    schema: analytics
    tables: [{ name: loaded, identifier: RAW }, { name: absent }]`,
};

function catalogOf(project: TestProject): Catalog & { metadata: Record<string, string> } {
  return JSON.parse(project.read("target/catalog.json"));
}

function idsIn({ nodes, sources }: Catalog): string[] {
  return Object.keys({ ...nodes, ...sources }).sort();
}

const ALL = ["model.test.orders", "model.test.recent", "seed.test.raw", "source.test.shop.loaded"];

for (const adapter of ["duckdb", "postgres"] as const) {
  Deno.test(`the catalog holds what ${adapter} has for the selected resources`, async () => {
    await using project = await testProject(FILES, { adapter });
    await project.run("build");
    assert.ok((await project.run("docs generate")).success);
    const catalog = catalogOf(project);
    assert.match(catalog.metadata.dbt_schema_version, /catalog\/v1\.json$/);
    assert.deepEqual(idsIn(catalog), ALL);
    assert.equal(catalog.errors, null);
    const { metadata, columns, stats } = catalog.nodes["model.test.orders"];
    assert.deepEqual([metadata.type, metadata.comment], ["BASE TABLE", "All orders."]);
    const [integer, decimal] = adapter === "duckdb"
      ? ["INTEGER", "DECIMAL(5,2)"]
      : ["integer", "numeric(5,2)"];
    assert.deepEqual(columns, {
      "id": { type: integer, index: 1, name: "id", comment: "The key." },
      "Net Amount": { type: decimal, index: 2, name: "Net Amount", comment: null },
    });
    assert.equal(stats.has_stats.value, false);
    assert.equal(catalog.nodes["model.test.recent"].metadata.type, "VIEW");

    await project.run("docs generate --select recent source:shop");
    assert.deepEqual(idsIn(catalogOf(project)), ["model.test.recent", "source.test.shop.loaded"]);

    // This reads whole schemas, and as in dbt ignores the selection.
    const results = project.read("target/run_results.json");
    await project.run("docs generate --no-compile --select recent");
    assert.deepEqual(catalogOf(project).nodes, catalog.nodes);
    assert.equal(project.read("target/run_results.json"), results);
  });
}

Deno.test("an empty catalog needs no database", async () => {
  await using project = await testProject(FILES);
  const output = { type: "duckdb", path: "no/such/folder/test.duckdb" };
  project.write("profiles.yml", JSON.stringify({ test: { target: "a", outputs: { a: output } } }));
  assert.ok((await project.run("docs generate --empty-catalog")).success);
  assert.deepEqual(idsIn(catalogOf(project)), []);
  assert.ok(project.exists("target/index.html"));
});

Deno.test("a project's own macro can give the catalog, with statistics", async () => {
  const macro = (rows: string): string =>
    `{% macro duckdb__get_catalog_relations(information_schema, relations) %}
      {% set relation = relations | first %}
      {% set row = {
        'table_database': information_schema.database, 'table_schema': relation.schema,
        'table_name': relation.identifier, 'table_type': 'TABLE',
        'column_name': 'made_up', 'column_index': 1, 'column_type': 'text',
        'stats:rows:label': 'Rows', 'stats:rows:value': 12.0, 'stats:rows:include': true,
        'stats:size:label': 'Size', 'stats:size:value': 1, 'stats:size:include': false,
      } %}
      {{ return(${rows}) }}
    {% endmacro %}`;
  await using project = await testProject({
    "models/a.sql": "select 1",
    "macros/m.sql": macro("[row]"),
  });
  await project.run("docs generate");
  const { columns, stats } = catalogOf(project).nodes["model.test.a"];
  assert.deepEqual(Object.keys(columns), ["made_up"]);
  assert.deepEqual(Object.keys(stats), ["rows", "has_stats"]);
  assert.deepEqual([stats.rows.value, stats.has_stats.value], [12, true]);

  project.write("macros/m.sql", macro("[dict(row, column_type=none)]"));
  assert.match(
    (await project.run("docs generate")).output,
    /The catalog has no column_type for "a"/,
  );
  project.write("macros/m.sql", macro("'text'"));
  assert.match((await project.run("docs generate")).output, /get_catalog_relations returned a str/);
});

Deno.test("a database that cannot be read fails the command, and the rest is still written", async () => {
  await using project = await testProject({
    "models/a.sql": "select 1 as id",
    "models/s.yml": "sources: [{ name: far, database: elsewhere, tables: [{ name: t }] }]",
  }, { adapter: "postgres" });
  await project.run("run");
  assert.equal((await project.run("docs generate")).exitCode, 1);
  const catalog = catalogOf(project);
  assert.deepEqual(idsIn(catalog), ["model.test.a"]);
  assert.match(catalog.errors![0], /elsewhere/);
});

Deno.test("relations that differ only in case are told apart for a model, and refused for a source", async () => {
  await using project = await testProject({ "models/twin.sql": "select 1 as own" }, {
    adapter: "postgres",
  });
  await project.run("run");
  await project.query(`create table analytics."TWIN" (other int)`);
  await project.run("docs generate");
  assert.deepEqual(Object.keys(catalogOf(project).nodes["model.test.twin"].columns), ["own"]);

  project.write("models/s.yml", "sources: [{ name: analytics, tables: [{ name: twin }] }]");
  const { exitCode, output } = await project.run("docs generate");
  assert.equal(exitCode, 2);
  assert.match(output, /several relations for this source/);
});

Deno.test("retrying docs generate writes the whole catalog again", async () => {
  await using project = await testProject(FILES);
  await project.run("build");
  await project.run("docs generate");
  project.remove("target/catalog.json");
  assert.ok((await project.run("retry")).success);
  assert.deepEqual(idsIn(catalogOf(project)), ALL);
});
