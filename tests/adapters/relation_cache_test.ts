import assert from "node:assert/strict";
import { RelationCache } from "../../lib/adapters/connections/relation_cache.ts";

const SCHEMA = { database: "d", schema: "s" };
const view = (identifier: string, schema = "s") => ({
  ...SCHEMA,
  schema,
  identifier,
  type: "view",
});

function cacheOf(...names: string[]) {
  const cache = new RelationCache();
  cache.fill(SCHEMA, names.map((name) => view(name)));
  return { cache, names: () => cache.find(SCHEMA)?.map(({ identifier }) => identifier).sort() };
}

Deno.test("a schema is unknown until it is listed, and a second listing changes nothing", () => {
  const { cache, names } = cacheOf("a");
  cache.add(view("x", "other"));
  assert.equal(cache.find({ ...SCHEMA, schema: "other" }), null);
  cache.drop(view("A"));
  cache.fill({ database: "D", schema: "S" }, [view("a")]);
  assert.deepEqual(names(), []);
});

Deno.test("dependents follow a rename, and go when the renamed relation is dropped", () => {
  const { cache, names } = cacheOf("a", "b", "c", "d");
  cache.link(view("a"), view("b"));
  cache.link(view("b"), view("between", "unlisted"));
  cache.link(view("between", "unlisted"), view("c"));
  cache.rename(view("a"), view("backup"));
  cache.add(view("a"));
  assert.deepEqual(names(), ["a", "b", "backup", "c", "d"]);
  assert.equal(cache.drop(view("backup")), true);
  assert.deepEqual(names(), ["a", "d"]);
  assert.equal(cache.drop(view("a")), false);
});

Deno.test("a rebuilt relation does not inherit the links of the one that it replaces", () => {
  const { cache, names } = cacheOf("a", "b", "both");
  cache.link(view("a"), view("both"));
  cache.link(view("b"), view("both"));
  cache.drop(view("a"));
  cache.add(view("both"));
  assert.equal(cache.drop(view("b")), true);
  assert.deepEqual(names(), ["both"]);
});

Deno.test("dropping a schema drops its dependents elsewhere, however long the chain", () => {
  const chain = Array.from({ length: 20_000 }, (_, at) => `v${at}`);
  const { cache, names } = cacheOf(...chain);
  chain.forEach((name, at) =>
    cache.link(at ? view(chain[at - 1]) : view("root", "other"), view(name))
  );
  cache.dropSchema({ ...SCHEMA, schema: "other" });
  assert.deepEqual(names(), []);
});
