import assert from "node:assert/strict";
import { testProject } from "../../support/mod.ts";

const OUTPUT = {
  type: "databricks",
  host: "127.0.0.1",
  http_path: "/sql/1.0/warehouses/w",
  token: "dummy",
  schema: "s",
};
const STORAGE = `{{ adapter.resolve_file_format(config) }} {{ adapter.is_uniform(config) }}
{{ adapter.update_tblproperties_for_uniform_iceberg(config) | list }}`;

Deno.test("a project's macros can ask how a table is stored, and which comments are stale", async () => {
  await using p = await testProject({
    "profiles.yml": JSON.stringify({ test: { target: "dev", outputs: { dev: OUTPUT } } }),
    "models/plain.sql": `{{ config(file_format='orc') }}${STORAGE}`,
    "models/open.sql":
      `{{ config(materialized='table', table_format='iceberg', tblproperties={'a': 1}) }}${STORAGE}`,
    "models/stale.sql": `{{ adapter.get_persist_doc_columns(
      [{'column': 'A', 'comment': 'old'}, {'column': 'b', 'comment': none}, {'column': 'c'}],
      {'a': {'description': 'new'}, 'b': {'description': ''}}) }}`,
  });
  const { results, output } = await p.run("compile --no-introspect --no-populate-cache");
  assert.equal(results.plain?.compiled_code, "orc False\n[]", output);
  assert.equal(
    results.open.compiled_code,
    "delta True\n['a', 'delta.enableIcebergCompatV2', 'delta.universalFormat.enabledFormats']",
  );
  assert.equal(results.stale.compiled_code, "{'A': {'description': 'new'}}");
});
