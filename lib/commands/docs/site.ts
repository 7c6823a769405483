import { join } from "node:path";
import { readPreviousState, readRunResults, readSources } from "../../artifacts/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import { syntaxOf } from "../../databases/mod.ts";
import { columnLineage, inheritColumnDocs, type Lineage } from "../../lineage/mod.ts";
import type { Manifest } from "../../manifest/mod.ts";
import {
  buildSiteData,
  type Catalog,
  columnsOf,
  listAssets,
  readSiteRecord,
  type SiteRecord,
  withRun,
  writeSite,
  writeSiteRecord,
} from "../../site/mod.ts";
import type { GraphRun } from "../../workspace/engine/mod.ts";
import type { Workspace } from "../../workspace/mod.ts";

/** Saves the results of the last run, before compiling overwrites run_results.json. */
export function rememberLastRun(workspace: Workspace): SiteRecord {
  const { targetFolder } = workspace;
  const last = unlessDamaged(workspace, "run_results.json", () => readRunResults(targetFolder));
  const record = withRun(readSiteRecord(targetFolder), last);
  writeSiteRecord(targetFolder, record);
  return record;
}

/** Writes the documentation site into the target folder. */
export async function generateSite(
  run: GraphRun,
  catalog: Catalog,
  record: SiteRecord,
): Promise<void> {
  const { workspace, graph } = run;
  const { invocation: { flags, events }, targetFolder, tree, projects, settings } = workspace;
  const compiled = flags.compile
    ? run.engine.compiled.applyTo(run.manifest)
    : withEarlierCode(run.manifest, workspace);
  const lineage = await traceColumns(compiled, catalog, workspace);
  // Parsing has passed on what it could without the database, whose columns resolve more.
  const manifest = flags.inherit_column_docs ? inheritColumnDocs(compiled, lineage) : compiled;
  const data = buildSiteData({
    ...{ manifest, graph, catalog, lineage, record },
    freshness: unlessDamaged(workspace, "sources.json", () => readSources(targetFolder)) ?? [],
    version: projects.root.version,
    builtinPackages: settings.builtinPackages,
    scrub: (data) => events.scrubData(data),
  });
  const assetPaths = projects.root.asset_paths;
  const assets = listAssets(
    { tree, projectRoot: flags.project_dir, assetPaths, targetFolder },
    events,
  );
  const options = { tree, assets, standalone: flags.static, earlier: record.files };
  writeSiteRecord(targetFolder, { ...record, files: writeSite(targetFolder, data, options) });
  const page = join(targetFolder, flags.static ? "static_index.html" : "index.html");
  events.note(`Site written to ${page}`);
}

async function traceColumns(
  manifest: Manifest,
  catalog: Catalog,
  { settings }: Workspace,
): Promise<Lineage> {
  const tables = Object.values({ ...catalog.nodes, ...catalog.sources });
  const columns = tables.map((
    table,
  ) => [table.unique_id, columnsOf(table).map(({ name }) => name)]);
  return columnLineage(manifest, {
    syntax: await syntaxOf(settings.dialect),
    columns: Object.fromEntries(columns),
  });
}

/** Takes compiled code from the last manifest.json, for each node whose source is unchanged. */
function withEarlierCode(manifest: Manifest, workspace: Workspace): Manifest {
  const read = () => readPreviousState(workspace.targetFolder).manifest;
  const earlier = unlessDamaged(workspace, "manifest.json", read)?.nodes ?? {};
  const nodes = Object.entries(manifest.nodes).map(([id, node]) => {
    const old = earlier[id];
    const fits = old && "compiled_code" in old && old.raw_code === node.raw_code;
    return [id, fits ? { ...node, compiled_code: old.compiled_code } : node];
  });
  return { ...manifest, nodes: Object.fromEntries(nodes) };
}

/** The site is of use without any earlier artifact, so one that cannot be read stops nothing. */
function unlessDamaged<Content>(
  { invocation: { events } }: Workspace,
  file: string,
  read: () => Content,
): Content | undefined {
  try {
    return read();
  } catch (thrown) {
    if (!(thrown instanceof SluiceError) || thrown.report.kind !== "Runtime") throw thrown;
    events.note(`The site goes without the last ${file}. ${thrown.message}`);
    return undefined;
  }
}
