import { join } from "node:path";
import { writeFileAtomically } from "../../files/mod.ts";
import { ANALYSIS_CACHE_FILE, AnalysisCache } from "../../lineage/mod.ts";
import { type Manifest, ManifestIndex } from "../../manifest/mod.ts";
import type { Workspace } from "../workspace.ts";

/** Returns the cache that earlier commands left, where the flags allow. */
export function openAnalysisCache({ invocation, targetFolder }: Workspace): AnalysisCache {
  if (!invocation.flags.partial_parse) return new AnalysisCache();
  try {
    return new AnalysisCache(Deno.readTextFileSync(join(targetFolder, ANALYSIS_CACHE_FILE)));
  } catch {
    // Whatever is wrong with a cache, working without it gives the right result.
    return new AnalysisCache();
  }
}

/** Writes the cache to the target folder, if it has anything new. */
export function saveAnalysisCache(
  { invocation: { flags, events }, targetFolder }: Workspace,
  manifest: Manifest,
  cache: AnalysisCache,
): void {
  if (!flags.partial_parse || !cache.hasChanged) return;
  const index = new ManifestIndex(manifest);
  const text = cache.toText((id) => index.resource(id) !== undefined, (it) => events.scrub(it));
  writeFileAtomically(join(targetFolder, ANALYSIS_CACHE_FILE), [text]);
}
