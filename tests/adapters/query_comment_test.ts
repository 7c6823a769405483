import assert from "node:assert/strict";
import { addQueryComment } from "../../lib/adapters/connections/query_comment.ts";

Deno.test("a query comment goes first, or last but before the semicolon", () => {
  assert.equal(addQueryComment("select 1", " hi "), "/* hi */\nselect 1");
  assert.equal(addQueryComment("select 1; \n", "hi", true), "select 1\n/* hi */;");
  assert.equal(addQueryComment("select 1 -- x", "hi", true), "select 1 -- x\n/* hi */");
  assert.equal(addQueryComment("select 1", " "), "select 1");
});

Deno.test("comment marks inside a query comment neither end it nor nest", () => {
  assert.equal(addQueryComment("x", "a */ b /* c /*/"), "/* a * / b / * c / * / */\nx");
});
