import assert from "node:assert/strict";
import { errorOf, installed, parse } from "./parsed_project.ts";

const NO_AGE = { count: null, period: null };

Deno.test("a table takes its source's settings, and its own win", async () => {
  const { manifest, test } = await parse({
    "models/s.yml": `sources:
      - name: src
        schema: "{{ target.name }}_raw"
        quoting: {schema: false, column: true}
        config: {tags: [b], meta: {a: 1, b: 1}}
        tables:
          - name: t1
            identifier: T1
            config: {tags: [a], meta: {b: 2}}
            columns: [{name: id, tests: [unique]}]`,
  });
  const source = manifest.sources["source.shop.src.t1"];
  assert.equal(source.relation_name, '"db".dev_raw."T1"');
  assert.deepEqual([source.tags, source.meta], [["a", "b"], { a: 1, b: 2 }]);
  assert.equal(source.unrendered_schema, "{{ target.name }}_raw");
  assert.equal(
    test("source_unique_src_t1__id_").unique_id,
    "test.shop.source_unique_src_t1__id_.5a4c22a901",
  );
});

Deno.test("freshness is inherited from project and source, and a null switches it off", async () => {
  const { manifest: { sources } } = await parse({
    "models/s.yml": `sources:
      - {name: plain, tables: [{name: t}, {name: none, config: {freshness: null}}]}
      - name: own
        config: {loaded_at_field: at, freshness: {error_after: {count: 2, period: day}, filter: x}}
        tables:
          - {name: both, config: {freshness: {warn_after: {count: 3, period: hour}}}}
          - name: query
            config:
              loaded_at_query: "select {{ this }}"
              freshness: {error_after: null, warn_after: {count: 3, period: hour}}`,
  }, {
    project:
      "sources: {+loaded_at_field: loaded, +freshness: {warn_after: {count: 1, period: day}}}",
  });
  const seen = Object.values(sources).map((source) => {
    assert.deepEqual(source.freshness, source.config.freshness);
    return [source.loaded_at_field, source.loaded_at_query, source.freshness];
  });
  const hours = { count: 3, period: "hour" };
  assert.deepEqual(seen, [
    ["loaded", null, {
      warn_after: { count: 1, period: "day" },
      error_after: NO_AGE,
      filter: null,
    }],
    ["loaded", null, null],
    ["at", null, { warn_after: hours, error_after: { count: 2, period: "day" }, filter: "x" }],
    ["at", "select {{ this }}", { warn_after: hours, error_after: null, filter: "x" }],
  ]);
});

Deno.test("the root project can override a package's source", async () => {
  const { manifest, warnings, testNames } = await parse({
    "models/s.yml": `sources:
      - name: src
        overrides: kit
        schema: mine
        tables: [{name: t, columns: [{name: b, tests: [unique]}]}, {name: gone}]`,
    ...installed("kit", {
      "models/s.yml": `sources:
        - {name: src, tables: [{name: t, identifier: x, columns: [{name: a, tests: [unique]}]}]}`,
    }),
  });
  assert.equal(manifest.sources["source.kit.src.t"].relation_name, '"db"."mine"."x"');
  assert.deepEqual(testNames(), ["source_unique_src_t_b"]);
  assert.match(warnings.join("\n"), /SourceOverrideDeprecation.*UnusedTables.*kit\.src\.gone/s);
});

Deno.test("sql_table_name gives a source table its schema and identifier", async () => {
  const { manifest } = await parse({
    "models/s.yml": `sources:
      - name: src
        tables:
          - {name: a, sql_table_name: raw.events}
          - {name: b, sql_table_name: events}
          - {name: c, sql_table_name: 'other.raw."a.b ""c"""'}`,
  });
  assert.deepEqual(Object.values(manifest.sources).map((source) => source.relation_name), [
    '"db"."raw"."events"',
    '"db"."src"."events"',
    '"other"."raw"."a.b ""c"""',
  ]);
});

for (
  const [table, expected] of Object.entries({
    "sql_table_name: a..b": /is not the name of a table/,
    "sql_table_name: a.b, identifier: c": /cannot both be given/,
    "loaded_at_field: a, loaded_at_query: b": /cannot both be given/,
  })
) {
  Deno.test(`a source table is refused with ${table}`, async () => {
    const yaml = `sources: [{name: s, tables: [{name: t, ${table}}]}]`;
    assert.match(await errorOf({ "models/s.yml": yaml }), expected);
  });
}
