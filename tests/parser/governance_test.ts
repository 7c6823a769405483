import assert from "node:assert/strict";
import { errorOf, installed, parse } from "./parsed_project.ts";

const VERSIONED = {
  "models/v_v1.sql": "",
  "models/v.sql": "",
  "models/next.sql": "",
  "models/user.sql": "{{ ref('v') }} {{ ref('v', v=1) }}",
  "models/s.yml": `models:
    - name: v
      latest_version: 2
      columns: [{name: id, tests: [unique]}, {name: x}]
      versions:
        - {v: 1, deprecation_date: 2020-01-01T00:00:00Z, columns: [{include: all, exclude: [x]}, {name: y}]}
        - {v: 2}
        - {v: 3.5, defined_in: next, columns: [{include: [x]}], config: {materialized: table}}`,
};

Deno.test("each version is a node with its own columns, alias and tests", async () => {
  const { model, test, testNames } = await parse(VERSIONED);
  const versions = ["v.v1", "v.v2", "v.v3.5"].map(model);
  assert.deepEqual(
    versions.map((v) => [v.alias, v.path, Object.keys(v.columns), v.config.materialized]),
    [
      ["v_v1", "v_v1.sql", ["id", "y"], "view"],
      ["v_v2", "v.sql", ["id", "x"], "view"],
      ["v_v3_5", "next.sql", ["x"], "table"],
    ],
  );
  assert.deepEqual(testNames(), ["unique_v_v1_id", "unique_v_v2_id"]);
  assert.equal(test("unique_v_v1_id").unique_id, "test.shop.unique_v_v1_id.768a27c1c1");
});

Deno.test("a ref without a version means the latest, and a past date is a warning", async () => {
  const { model, warnings } = await parse(VERSIONED);
  assert.deepEqual(model("user").depends_on.nodes, ["model.shop.v.v2", "model.shop.v.v1"]);
  assert.equal(model("v.v1").deprecation_date, "2020-01-01T00:00:00+00:00");
  assert.deepEqual(warnings.map((text) => text.split(":")[0]), [
    "DeprecatedModel",
    "DeprecatedReference",
  ]);
});

Deno.test("a contract has dbt's checksum, and a foreign key is a dependency", async () => {
  const { model } = await parse({
    "models/a.sql": "",
    "models/k.sql": "",
    "models/s.yml": `sources: [{name: src, tables: [{name: t1}]}]
models:
  - name: k
    config: {contract: {enforced: true}, materialized: table}
    constraints:
      - {type: primary_key, columns: [z, id]}
      - {type: foreign_key, columns: [id], to: "ref('a')", to_columns: [id]}
    columns:
      - name: z
        data_type: int
        constraints: [{type: not_null}, {type: check, expression: "z > 'a'", name: n}]
      - {name: id, constraints: [{type: foreign_key, to: "source('src','t1')", to_columns: [id]}]}`,
  });
  const { contract, primary_key, depends_on } = model("k");
  assert.equal(
    contract.checksum,
    "1cb152b237d6e72294156d6fc08c000ef36e614dddedce3f48831b118a15f5ca",
  );
  assert.deepEqual(primary_key, ["id", "z"]);
  assert.deepEqual(depends_on.nodes, ["source.shop.src.t1", "model.shop.a"]);
});

Deno.test("a constraint's single column need not be in a list", async () => {
  const { model } = await parse({
    "models/a.sql": "",
    "models/s.yml": "models: [{name: a, constraints: [{type: primary_key, columns: id}]}]",
  });
  assert.deepEqual(model("a").primary_key, ["id"]);
});

Deno.test("a private model serves its group and its own tests, and nothing else", async () => {
  const files = {
    "models/a.sql": "{{ config(access='private', group='g') }}",
    "models/b.sql": "{{ config(group='g') }} {{ ref('a') }}",
    "models/s.yml": `groups: [{name: g, owner: {name: me}}]
models: [{name: a, columns: [{name: id, tests: [unique]}]}]`,
  };
  assert.equal((await parse(files)).test("unique_a_id").group, "g");
  const error = await errorOf({ ...files, "models/c.sql": "select\n{{ ref('a') }}" });
  assert.match(error, /model c \(models\/c\.sql:2:4\).*private to the group "g"/s);
});

Deno.test("a package that restricts access shares only its public models", async () => {
  const models = { "models/open.sql": "{{ config(access='public') }}", "models/own.sql": "" };
  const kit = installed("kit", models, "restrict-access: true");
  const { model } = await parse({ ...kit, "models/a.sql": "{{ ref('open') }}" });
  assert.deepEqual(model("a").depends_on.nodes, ["model.kit.open"]);
  assert.match(
    await errorOf({ ...kit, "models/a.sql": "{{ ref('own') }}" }),
    /protected to the package/,
  );
});

Deno.test("an exposure depends on what it lists", async () => {
  const { manifest } = await parse({
    "models/a.sql": "",
    "models/s.yml": `sources: [{name: s, tables: [{name: t}]}]
exposures:
  - name: board
    type: dashboard
    owner: {email: a@example.com}
    config: {tags: [z]}
    depends_on: ["ref('a')", "source('s', 't')"]`,
  });
  const { depends_on, owner, tags } = manifest.exposures["exposure.shop.board"];
  assert.deepEqual(depends_on.nodes, ["source.shop.s.t", "model.shop.a"]);
  assert.deepEqual([owner, tags], [{ email: "a@example.com", name: null }, ["z"]]);
});
