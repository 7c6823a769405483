// Bundles site/ into lib/site/bundle/. Run it after editing site/, or the parts of lib that it uses.
import { bundleSite } from "./site_bundle.ts";

for (const [path, content] of Object.entries(await bundleSite())) {
  Deno.writeTextFileSync(new URL(`../${path}`, import.meta.url), content);
}
