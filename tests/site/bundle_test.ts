import assert from "node:assert/strict";
import { join } from "node:path";
import { bundleSite } from "../../scripts/site_bundle.ts";
import { CHECKOUT } from "../support/mod.ts";

// esbuild's own process ends a moment after it is told to.
const options = { sanitizeOps: false, sanitizeResources: false };

Deno.test("the site's bundle is built from the current source", options, async () => {
  for (const [path, content] of Object.entries(await bundleSite())) {
    const saved = Deno.readTextFileSync(join(CHECKOUT, path)).replaceAll("\r\n", "\n");
    assert.ok(saved === content, `${path} is out of date. Run "deno task site".`);
  }
});
