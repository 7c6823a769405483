import { SluiceError } from "../errors/mod.ts";
import type { GraphMember, ManifestNode } from "../manifest/mod.ts";
import type { Analysis } from "../workspace/analysis/mod.ts";
import { openEngine, readCatalog } from "../workspace/engine/mod.ts";
import { type Tables, tablesIn } from "./catalog_file.ts";
import { hasLaterVariant } from "./sql_findings.ts";

/** Renders the templates that query the database, and returns the columns that it has. */
export async function introspect(
  analysis: Analysis,
  members: readonly GraphMember[],
): Promise<Tables> {
  const { workspace, manifest, resources } = analysis;
  await using engine = openEngine(workspace, manifest, { targetPath: undefined });
  const ids = new Set(resources.map(({ unique_id: id }) => id));
  const catalog = await readCatalog({ engine, workspace, manifest }, ids);
  const built = tablesIn(catalog);
  if (catalog.errors && built.size === 0) {
    throw new SluiceError("Runtime", "Cannot read any columns from the database", {
      hint: "Run `sluice debug`, or check without --introspect.",
    });
  }
  await analysis.askDatabase(engine.warehouse);
  const later = members.filter((it): it is ManifestNode =>
    it.resource_type === "model" && built.has(it.unique_id) && hasLaterVariant({ analysis }, it)
  );
  await analysis.askDatabase(engine.warehouse, later, true);
  return built;
}
