import { SluiceError } from "../errors/mod.ts";
import type { Flags } from "../flags/mod.ts";
import { parseTemplate } from "../jinja/mod.ts";
import type { Manifest } from "../manifest/mod.ts";
import { NEVER_RENDERED } from "./link/test_capture.ts";
import { writtenConfig } from "./sql/written_config.ts";

/**
 * Rewrites the `config()` calls that an older manifest records in the form of dbt Core 1.12, so
 * that moving to 1.12 does not make them `state:modified`.
 */
export function restateConfigs({ nodes }: Manifest, flags: Flags): void {
  for (const node of Object.values(nodes)) {
    if (!/\bconfig\s*\(/.test(node.raw_code) || node.resource_type === "seed") continue;
    const [macro, other] = node.depends_on.macros;
    if (node.language === "python" || !other && NEVER_RENDERED.includes(macro)) continue;
    try {
      const written = writtenConfig(parseTemplate({ path: "", text: node.raw_code }), flags);
      node.unrendered_config = { ...node.unrendered_config, ...written };
    } catch (thrown) {
      // Code that does not parse differs from the present code in any case.
      if (!(thrown instanceof SluiceError)) throw thrown;
    }
  }
}
