import { globSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../checkout.ts";
import { type GeneratedFiles, generatedModule } from "./generated_module.ts";

/**
 * Returns a module that imports every database's template half. Deno leaves dynamic imports for
 * later when it starts quickly, and a thread without permissions could then not read them.
 */
export function templateHalves(): GeneratedFiles {
  const imports = globSync("*/templates/mod.ts", { cwd: join(ROOT, "lib/databases") })
    .map((path) => `import "../databases/${path.replaceAll("\\", "/")}";`).sort();
  return {
    "lib/generated/template_halves.ts": generatedModule("lib/databases", imports.join("\n")),
  };
}
