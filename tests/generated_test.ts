import assert from "node:assert/strict";
import { join } from "node:path";
import { GENERATORS } from "../scripts/generators/mod.ts";
import { CHECKOUT } from "./support/mod.ts";

// esbuild's own process ends a moment after it is told to.
const options = { sanitizeOps: false, sanitizeResources: false };

for (const [part, generators] of Object.entries(GENERATORS)) {
  Deno.test(`the generated ${part} files follow from their source`, options, async () => {
    for (const generate of generators) {
      const files = Object.entries(await generate());
      assert.ok(files.length > 0);
      for (const [path, content] of files) {
        const saved = Deno.readTextFileSync(join(CHECKOUT, path)).replaceAll("\r\n", "\n");
        assert.ok(saved === content, `${path} is out of date. Run "deno task generate ${part}".`);
      }
    }
  });
}
