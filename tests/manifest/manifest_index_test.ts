import assert from "node:assert/strict";
import { ManifestIndex, withoutDocs } from "../../lib/manifest/mod.ts";
import { installed, parse } from "../parser/parsed_project.ts";

const { manifest } = await parse({
  "models/v_v1.sql": "",
  "models/v_v2.sql": "",
  "models/old.sql": "{{ config(enabled=false) }}",
  "models/s.yml": `models: [{name: v, latest_version: 1, versions: [{v: 1}, {v: 2}]}]
sources: [{name: s, tables: [{name: t}]}]`,
  ...installed("one", { "models/a.sql": "" }),
  ...installed("two", { "models/a.sql": "{{ config(alias='b') }}" }),
});
const index = new ManifestIndex(manifest);
const shop = { package_name: "shop" };

Deno.test("a name finds the latest version, and a version finds itself as number or text", () => {
  const found = [undefined, 2, "2", 3].map((version) =>
    index.ref(shop, { name: "v", version })?.alias
  );
  assert.deepEqual(found, ["v_v1", "v_v2", "v_v2", undefined]);
});

Deno.test("a name that packages share means the asker's own, and is ambiguous for others", () => {
  assert.equal(index.ref({ package_name: "two" }, { name: "a" })?.unique_id, "model.two.a");
  assert.equal(index.ref(shop, { name: "a", package: "one" })?.unique_id, "model.one.a");
  assert.throws(() => index.ref(shop, { name: "a" }), /model\.one\.a, model\.two\.a/);
});

Deno.test("resources are found by id, and sources by their two names", () => {
  assert.equal(index.source(shop, "s", "t"), manifest.sources["source.shop.s.t"]);
  assert.equal(index.resource("source.shop.s.t")?.name, "t");
  assert.equal(index.resource("model.shop.old"), undefined);
  assert.equal(index.resource("nonsense"), undefined);
});

Deno.test("the error for an unknown name says why it is unknown", () => {
  assert.match(index.notFound("ref", { name: "old" }).message, /disabled/);
  assert.equal(
    index.notFound("ref", { name: "v", package: "one" }).report.hint,
    'It is in package "shop".',
  );
});

Deno.test("code is the same without its docs blocks, wherever they stand", () => {
  const plain = "select a,\n  b\nfrom t";
  const documented = [
    `{% docs %}x{% enddocs %}\n\n${plain}`,
    `/* {% docs %}x{% enddocs %} */\n${plain}`,
    "select a, {% docs .a %}x{% enddocs %}\n  b\nfrom t",
    "select a,\n  {% docs .b %}x{% enddocs %}\n  b\nfrom t",
    `${plain}\n{%- docs .a tests=['unique'] -%}\nx\n{%- enddocs -%}`,
  ];
  assert.deepEqual(documented.map(withoutDocs), documented.map(() => plain));
});
