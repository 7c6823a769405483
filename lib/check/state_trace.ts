import { buildGraph, type PreviousState } from "../graph/mod.ts";
import type { AnalysisCache, ProjectTrace } from "../lineage/mod.ts";
import { isExternal, type Macro, type Manifest } from "../manifest/mod.ts";
import { Analysis } from "../workspace/analysis/mod.ts";
import { readCatalogFile } from "./catalog_file.ts";

/** Follows the columns through the state's versions of the resources that `now` has. */
export async function traceState(
  now: Analysis,
  state: PreviousState & { manifest: Manifest },
  cache: AnalysisCache,
): Promise<ProjectTrace> {
  const { workspace } = now;
  const manifest = { ...state.manifest, macros: macrosOf(state.manifest, now) };
  const ids = now.resources.map(({ unique_id: id }) => id)
    .filter((id) => id in manifest.nodes || id in manifest.sources);
  const earlier = await Analysis.open(workspace, manifest, {
    graph: buildGraph(manifest),
    ids,
    cache,
  });
  const tables = readCatalogFile(state.folder)?.tables;
  for (const resource of earlier.resources) {
    const id = resource.unique_id;
    const isOutside = resource.resource_type === "source" || isExternal(resource);
    if (resource.resource_type !== "seed" && !isOutside) continue;
    // The state does not hold a seed's file.
    const isSame = resource.resource_type === "source" ||
      resource.checksum.checksum === now.manifest.nodes[id]?.checksum.checksum;
    earlier.columns[id] = tables?.get(id)?.columns ?? (isSame && now.columns[id] || []);
  }
  return await earlier.trace({
    sqlOf: (node) => node.compiled_code || earlier.sqlOf(node),
    fallbackColumns: ({ unique_id: id }) => tables?.get(id)?.columns,
  });
}

/** The state's own macros, with Sluice's built-in ones in place of those that it was made with. */
function macrosOf({ macros }: Manifest, { manifest, workspace }: Analysis): Manifest["macros"] {
  const isBuiltIn = ({ package_name: name }: Macro): boolean =>
    workspace.settings.builtinPackages.includes(name);
  const own = Object.values(macros).filter((macro) => !isBuiltIn(macro))
    .map((macro) => ({ ...macro, _start: { path: macro.original_file_path, line: 1, column: 1 } }));
  const all = [...Object.values(manifest.macros).filter(isBuiltIn), ...own];
  return Object.fromEntries(all.map((macro) => [macro.unique_id, macro]));
}
