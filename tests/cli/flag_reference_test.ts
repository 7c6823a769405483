import assert from "node:assert/strict";
import { flagReference, REFERENCE } from "../../scripts/flag_reference.ts";

Deno.test("the flag reference matches the option table", () => {
  const isCurrent = Deno.readTextFileSync(REFERENCE) === flagReference();
  assert.ok(isCurrent, "docs/flags.md is out of date: run `deno task docs`");
});
