import { didYouMean, formatError, reportOf, SluiceError } from "../../errors/mod.ts";
import { buildGraph, descendants } from "../../graph/mod.ts";
import {
  type ColumnRef,
  type ColumnTree,
  downstreamTree,
  findColumn,
  formatTree,
  hasUnknowns,
  knownColumn,
  noSuchResource,
  type ProjectTrace,
  tabular,
  upstreamTree,
} from "../../lineage/mod.ts";
import { type Manifest, subjectOf } from "../../manifest/mod.ts";
import { Cancelled } from "../../runners/mod.ts";
import { Analysis, openAnalysisCache, saveAnalysisCache } from "../../workspace/analysis/mod.ts";
import { openEngine, readCatalog } from "../../workspace/engine/mod.ts";
import {
  type CommandOutcome,
  type Invocation,
  loadManifest,
  openWorkspace,
} from "../../workspace/mod.ts";

/** Prints what feeds a column, or what it feeds. It connects only if the files leave a gap. */
export async function lineage(invocation: Invocation): Promise<CommandOutcome<ColumnTree>> {
  const { flags, events } = invocation;
  const workspace = await openWorkspace(invocation);
  const manifest = await loadManifest(workspace);
  const wanted = findColumn(manifest, flags.column!);
  if (!wanted) throw noSuchResource(manifest, flags.column!);
  const graph = buildGraph(manifest);
  const ids = [wanted.node, ...flags.downstream ? descendants(graph, [wanted.node]) : []];
  const cache = openAnalysisCache(workspace);
  const analysis = await Analysis.open(workspace, manifest, { graph, ids, cache });
  const treeIn = (project: ProjectTrace): ColumnTree | undefined => {
    const start = knownColumn(project, wanted);
    return start && (flags.downstream ? downstreamTree : upstreamTree)(manifest, project, start);
  };

  let project = await analysis.trace();
  let tree = treeIn(project);
  if (tree ? hasUnknowns(tree) : project.get(wanted.node)!.isOpen) {
    await askDatabase(analysis);
    tree = treeIn(project = await analysis.trace());
  }
  if (!tree && project.get(wanted.node)!.isOpen) {
    const subject = subjectOf(tabular(manifest, wanted.node)!);
    events.note(
      `Not all columns of ${subject} are known, so "${wanted.column}" is taken to be one`,
    );
    tree = treeIn(await analysis.trace({ assumed: [wanted] }));
  }
  saveAnalysisCache(workspace, manifest, cache);
  if (!tree) throw noSuchColumn(manifest, project, wanted);
  const msg = formatTree(tree, flags.output ?? "text", flags.downstream);
  events.emit({ name: "PrintEvent", data: { msg } });
  return { success: true, result: tree };
}

/** Adds the columns that relations have, and the SQL of the models that ask for such things. */
async function askDatabase(analysis: Analysis): Promise<void> {
  const { workspace, manifest, resources } = analysis;
  await using engine = openEngine(workspace, manifest, { targetPath: undefined });
  try {
    const ids = new Set(resources.map(({ unique_id: id }) => id));
    const catalog = await readCatalog({ engine, workspace, manifest }, ids);
    if (catalog.errors) return;
    for (
      const { unique_id: id, columns } of Object.values({ ...catalog.nodes, ...catalog.sources })
    ) {
      // A seed's file is newer than its table.
      if (analysis.columns[id]?.length) continue;
      analysis.columns[id] = Object.values(columns).sort((a, b) => a.index - b.index).map((it) =>
        it.name
      );
    }
  } catch (thrown) {
    const report = reportOf(thrown);
    if (thrown instanceof Cancelled || report.kind === "Internal") throw thrown;
    return workspace.events.note(`Going on without the database. ${formatError(report)}`);
  }
  await analysis.askDatabase(engine.warehouse);
}

function noSuchColumn(
  manifest: Manifest,
  project: ProjectTrace,
  { node, column }: ColumnRef,
): SluiceError {
  const names = [...project.get(node)!.columns.keys()];
  return new SluiceError("Usage", `Cannot find the column "${column}"`, {
    subject: subjectOf(tabular(manifest, node)!),
    hint: didYouMean(column, names) ?? `Its columns are: ${names.join(", ")}.`,
  });
}
