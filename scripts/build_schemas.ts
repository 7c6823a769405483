// Writes schemas/*.json and the precompiled validators. Run it after editing scripts/schemas/.
import { generatedFiles } from "./schemas/generate.ts";

for (const [path, content] of Object.entries(generatedFiles())) {
  Deno.writeTextFileSync(new URL(`../${path}`, import.meta.url), content);
}
