import assert from "node:assert/strict";
import { errorOf, parse } from "./parsed_project.ts";

Deno.test("rows come from the entry, CSV, fixture files and seeds, with dbt's checksum", async () => {
  const { manifest } = await parse({
    "models/b.sql": "",
    "seeds/s1.csv": "id,zip\r\n1,00420\r\n",
    "tests/fixtures/fx.csv": "a,b\n1,\n2,3\n",
    "tests/fixtures/fs.sql": "select 1\n",
    "models/s.yml": `unit_tests:
      - name: u1
        model: b
        overrides: {vars: {a: 1.0}, macros: {x: "y"}}
        given:
          - {input: "ref('a')", rows: [{id: null, d: 2020-01-01}, {id: 1, d: x}]}
          - {input: "ref('s1')"}
          - {input: "ref('k')", format: csv, fixture: fx}
          - {input: "ref('c')", format: sql, fixture: fs}
        expect:
          format: csv
          rows: |
            id,n
            1,

            "a,""b",x y
            3
        description: Rows of all kinds`,
  });
  const { given, expect, checksum, depends_on } = manifest.unit_tests["unit_test.shop.b.u1"];
  assert.deepEqual(given.map(({ rows }) => rows), [
    [{ id: 1, d: "x" }, { id: null, d: "2020-01-01" }],
    [{ id: "1", zip: "00420" }],
    [{ a: "2", b: "3" }, { a: "1", b: null }],
    "select 1",
  ]);
  assert.deepEqual(expect.rows, [{ id: 'a,"b', n: "x y" }, { id: "1", n: null }, {
    id: "3",
    n: null,
  }]);
  assert.equal(checksum, "8596a857d6b9340188ae67ac9634119ab15df7626137359c2c5da8875da72eaa");
  assert.deepEqual(depends_on.nodes, ["model.shop.b"]);
});

Deno.test("a unit test runs for each chosen version, and is disabled with its model", async () => {
  const { manifest } = await parse({
    "models/v_v1.sql": "",
    "models/v_v2.sql": "",
    "models/v_v3.sql": "",
    "models/old.sql": "{{ config(enabled=false) }}",
    "models/s.yml": `models: [{name: v, versions: [{v: 1}, {v: 2}, {v: 3}]}]
unit_tests:
  - {name: u, model: v, given: [], expect: {rows: []}, versions: {exclude: [1]}}
  - {name: u, model: old, given: [], expect: {rows: []}}`,
  });
  assert.deepEqual(
    Object.values(manifest.unit_tests).map((u) => [u.unique_id, u.depends_on.nodes]),
    [
      ["unit_test.shop.v.u_v2", ["model.shop.v.v2"]],
      ["unit_test.shop.v.u_v3", ["model.shop.v.v3"]],
    ],
  );
  assert.ok(manifest.disabled["unit_test.shop.old.u"]);
});

for (
  const [entry, expected] of Object.entries({
    "model: order, given: []": /Cannot find model "order".*Did you mean "orders"/s,
    "model: orders, given: []": /calls is_incremental\(\)/,
    "model: orders, given: [], overrides: {macros: {is_incremental: true}}": /input: this/,
    "model: orders, given: [{input: this, format: csv, fixture: none}]": /fixture "none"/,
    "model: orders, given: [{input: this, format: sql, rows: []}]": /needs "rows" as text/,
    "model: orders, given: [{input: this}]": /is not a seed/,
  })
) {
  Deno.test(`a unit test is refused with ${entry}`, async () => {
    const error = await errorOf({
      "models/orders.sql": "{% if is_incremental() %}{% endif %}",
      "models/s.yml": `unit_tests: [{name: u, expect: {rows: []}, ${entry}}]`,
    });
    assert.match(error, expected);
    assert.match(error, /unit test u \(models\/s\.yml:1:/);
  });
}
