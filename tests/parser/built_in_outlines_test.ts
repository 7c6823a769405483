import assert from "node:assert/strict";
import { macroOutlines, OUTLINES } from "../../scripts/macro_outlines.ts";

Deno.test("the outlines of the built-in macros are what parsing them gives", async () => {
  const isCurrent = Deno.readTextFileSync(OUTLINES) === await macroOutlines();
  assert.ok(isCurrent, "built_in_outlines.json is out of date: run `deno task macros`");
});
