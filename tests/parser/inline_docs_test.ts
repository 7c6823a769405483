import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";
import { errorOf, parse } from "./parsed_project.ts";

Deno.test("a block without a name, or with the node's, describes the node", async () => {
  const { manifest: { nodes } } = await parse({
    "models/a.sql": "select 1 /* {% docs %} A model {% enddocs %} */",
    "analyses/b.sql": "{% docs b %}An analysis{% enddocs %} select 1",
    "tests/c.sql": "select {% if true %}{% docs %}A test{% enddocs %}{% endif %} 1",
    "snapshots/s.sql": `{% docs e %}Named{% enddocs %}
      {% snapshot d %}{% docs %}Inside{% enddocs %}select 1{% endsnapshot %}
      {% snapshot e %}select 2{% endsnapshot %}
      {% docs %}Before{% enddocs %}{% snapshot f %}select 3{% endsnapshot %}`,
  }, { project: "snapshots: {+strategy: check, +check_cols: all, +unique_key: id}" });
  assert.deepEqual(Object.fromEntries(Object.values(nodes).map((n) => [n.name, n.description])), {
    a: "A model",
    b: "An analysis",
    c: "A test",
    d: "Inside",
    e: "Named",
    f: "Before",
  });
});

Deno.test("Markdown in a block is not run as Jinja", async () => {
  const text = "Use {{ ref('nothing') }}, {% if or {#";
  const { model } = await parse({
    "models/a.sql": `{% docs %}${text}{% enddocs %}{% docs .id %}${text}{% enddocs %}`,
  });
  assert.deepEqual([model("a").description, model("a").columns.id.description], [text, text]);
  assert.deepEqual(model("a").refs, []);
});

Deno.test("a column's block declares its description, type and tests as YAML would", async () => {
  const values = "{'accepted_values': {'arguments': {'values': [1]}}}";
  const inline = await parse({
    "models/orders.sql":
      `{% docs .id tests=['unique', 'not_null'] data_type='int' %}Key{% enddocs %}
      {% docs orders.amount tests=[${values}] %}Cents{% enddocs %}`,
  });
  const yaml = await parse({
    "models/orders.sql": "",
    "models/s.yml": `models:
      - name: orders
        columns:
          - {name: id, description: Key, data_type: int, tests: [unique, not_null]}
          - {name: amount, description: Cents, tests: [${values}]}`,
  });
  assert.deepEqual(inline.model("orders").columns, yaml.model("orders").columns);
  assert.deepEqual(Object.keys(inline.manifest.nodes), Object.keys(yaml.manifest.nodes));
  assert.equal(inline.testNames().length, 3);
});

Deno.test("doc() finds a node's block, a column's, any other, and names with dots", async () => {
  const { model } = await parse({
    "models/orders.sql": `{% docs %}1{% enddocs %}{% docs .amount %}2{% enddocs %}
      {% docs other %}3{% enddocs %}`,
    "models/d.md": "{% docs model.orders %}4{% enddocs %}",
    "models/b.sql": "",
    "models/s.yml": `models:
      - name: b
        description: "{{ doc('orders') }}{{ doc('orders.amount') }}{{ doc('other') }}{{ doc('model.orders') }}"`,
  });
  assert.equal(model("b").description, "1234");
  assert.deepEqual(Object.keys(model("orders").columns), ["amount"]);
});

Deno.test("YAML wins over a block where it says something, and the tests of both are kept once", async () => {
  const { model, testNames } = await parse({
    "models/a.sql": `{% docs %}inline{% enddocs %}{% docs .y %}inline{% enddocs %}
      {% docs .x tests=['unique', 'not_null'] data_type='int' %}inline{% enddocs %}`,
    "models/s.yml": `models:
      - {name: a, description: yaml, columns: [{name: x, description: yaml, tests: [unique]}, {name: y}]}`,
  });
  const { description, columns: { x, y } } = model("a");
  assert.deepEqual([description, x.description, x.data_type, y.description], [
    "yaml",
    "yaml",
    "int",
    "inline",
  ]);
  assert.deepEqual(testNames(), ["not_null_a_x", "unique_a_x"]);
});

Deno.test("two blocks for one target are an error that names both places", async () => {
  const twice = "{% docs .id %}x{% enddocs %}\n{% docs a.id %}y{% enddocs %}";
  assert.match(await errorOf({ "models/a.sql": twice }), /models\/a\.sql:2:1.*models\/a\.sql:1:1/s);
  const error = await errorOf({
    "models/a.sql": "{% docs %}x{% enddocs %}",
    "models/d.md": "\n{% docs a %}y{% enddocs %}",
  });
  assert.match(error, /models\/d\.md:2:1.*models\/a\.sql:1:1/s);
});

for (
  const [header, expected] of Object.entries({
    ".id test=['unique']": /Did you mean "tests"/,
    ".id tests='unique'": /must be a list/,
    ".id tests=[1]": /A test is/,
    "a data_type='int'": /Only a column's/,
  })
) {
  Deno.test(`a block is refused with the header ${header}`, async () => {
    assert.match(await errorOf({ "models/a.sql": `{% docs ${header} %}{% enddocs %}` }), expected);
  });
}

Deno.test("blocks render to nothing, their tests run, and persist_docs stores them", async () => {
  await using project = await testProject({
    "models/a.sql":
      `{{ config(materialized='table', persist_docs={'relation': true, 'columns': true}) }}
      {% docs %}It's a table{% enddocs %}
      select 1 as id {% docs .id tests=['unique'] %}The key{% enddocs %}`,
  });
  assert.deepEqual((await project.run("build")).statuses, { a: "success", unique_a_id: "pass" });
  assert.equal(project.read("target/compiled/test/models/a.sql").trim(), "select 1 as id");
  const rows = await project.query(
    "select t.comment, c.comment from duckdb_tables() t join duckdb_columns() c using (table_oid)",
  );
  assert.deepEqual(rows.map(Object.values), [["It's a table", "The key"]]);
});

Deno.test("editing or adding only a description does not modify a node's body", async () => {
  await using project = await testProject({
    "models/a.sql": "{% docs %}Old{% enddocs %}\nselect 1",
    "models/b.sql": "select 1 as x,\n  2 as y",
    "models/c.sql": "{% docs %}Old{% enddocs %}\nselect 1",
  });
  await project.run("parse --target-path before");
  project.write("models/a.sql", "{% docs %}New,\nand longer{% enddocs %}\nselect 1");
  project.write("models/b.sql", "select 1 as x, {% docs .x %}New{% enddocs %}\n  2 as y");
  project.write("models/c.sql", "{% docs %}Old{% enddocs %}\nselect 2");
  const { result } = await project.run("ls -s state:modified.body --state before");
  assert.deepEqual(result, ["test.c"]);
});
