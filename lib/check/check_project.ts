import { SluiceError } from "../errors/mod.ts";
import { buildGraph, descendants, type Graph, type PreviousState } from "../graph/mod.ts";
import { type AnalysisCache, tabular } from "../lineage/mod.ts";
import {
  type GraphMember,
  graphMembers,
  isExternal,
  isGenericTest,
  type Manifest,
  ManifestIndex,
  type ManifestNode,
  subjectOf,
} from "../manifest/mod.ts";
import { Analysis } from "../workspace/analysis/mod.ts";
import type { Workspace } from "../workspace/mod.ts";
import { readCatalogFile } from "./catalog_file.ts";
import type { CheckMemory, Remembered } from "./check_memory.ts";
import type { Checking } from "./checking.ts";
import type { CheckReport, Finding, Gap } from "./finding.ts";
import { traceForCheck } from "./known_columns.ts";
import { lostColumns } from "./lost_columns.ts";
import { Places } from "./places.ts";
import { propertyFindings, semanticFindings } from "./property_findings.ts";
import { type CodeReview, reviewCode } from "./sql_findings.ts";
import { traceState } from "./state_trace.ts";
import { hookFindings } from "./template_findings.ts";
import { genericTestFindings, plainTests, unitTestFindings } from "./test_findings.ts";
import { withWrittenParents } from "./written_parents.ts";

/** What to check, and with what. */
export interface CheckOptions {
  /** Keep one from call to call, and only what has changed is done again. */
  cache: AnalysisCache;
  /** Unique ids. Without them, everything is checked. */
  selected?: ReadonlySet<string>;
  graph?: Graph;
  /** The artifacts to compare the columns with. */
  state?: PreviousState;
  /** Reads the sources' columns from the database, and renders the templates that query it. */
  introspect?: boolean;
  /** Keep one from call to call, and what an edit does not reach is not even looked up. Offline only. */
  memory?: CheckMemory;
  /** Awaited between pieces of work, so that other work can go first. It throws to give up. */
  pause?(): Promise<void> | void;
}

/** Finds the mistakes in a project without building anything. It writes no file. */
export async function checkProject(
  workspace: Workspace,
  manifest: Manifest,
  { cache, selected, graph = buildGraph(manifest), state, introspect, memory, pause }: CheckOptions,
): Promise<CheckReport> {
  const index = new ManifestIndex(manifest);
  const asked = withSemanticModels(manifest, selected);
  // What a change breaks lies below it, whether or not that is selected.
  const ids = state ? asked.union(descendants(graph, asked)) : asked;
  const members = Array.from(ids, (id) => index.resource(id) as GraphMember).filter((it) =>
    !isExternal(it)
  );
  const inputs = members.flatMap((it) =>
    it.resource_type === "unit_test" ? graph.parents(it.unique_id) : []
  );
  const remembered = memory?.open(workspace, manifest);
  const analysis = await Analysis.open(workspace, manifest, {
    graph,
    ids: [...ids, ...inputs],
    cache,
    seeds: remembered?.seeds,
  });
  const catalog = (remembered ? remembered.catalog : readCatalogFile(workspace.targetFolder)) ??
    (state && readCatalogFile(state.folder));
  const built = introspect
    ? await (await import("./introspect.ts")).introspect(analysis, members)
    : undefined;
  const traced = await traceForCheck(analysis, { catalog, built }, {
    memory: remembered?.traces,
    pause,
  });
  // What is remembered holds for the manifest as it was given.
  const linked = memory ? manifest : withWrittenParents(manifest, graph, traced);
  if (linked !== manifest) {
    return await checkProject(workspace, linked, { cache, selected, state, introspect, pause });
  }
  const checking = { analysis, manifest, traced, places: new Places(workspace) };

  const plain = plainTests(manifest, workspace.settings.builtinPackages);
  const reviewAnew = async (member: GraphMember): Promise<CodeReview> => {
    await pause?.();
    return await review(checking, member, index, plain);
  };
  const reviewOf = remembered ? remembering(reviewAnew, checking, graph, remembered) : reviewAnew;
  const found: Finding[] = [];
  const gaps: Gap[] = [];
  let models = 0;
  for (const member of members) {
    const { findings, reasons } = await reviewOf(member);
    found.push(...findings);
    const { unique_id: node, resource_type: type } = member;
    if (!asked.has(node) || type !== "model" && type !== "snapshot") continue;
    models++;
    if (reasons.length > 0) gaps.push({ node, subject: subjectOf(member), reasons });
  }
  const changes = state &&
    lostColumns(checking, graph, await traceState(analysis, withManifest(state), cache), found);
  return {
    findings: inOrder(found.filter((it) => asked.has(it.node) || changes?.caused.has(it))),
    models: { selected: models, inFull: models - gaps.length },
    gaps: gaps.sort((a, b) => a.node < b.node ? -1 : 1),
    ...changes && { lostColumns: changes.lost },
    work: { rendered: analysis.sql.rendered, analysed: analysis.analyser.analysed },
  };
}

/** A review holds while the resource, the columns around it and the files that it points into do. */
function remembering(
  reviewAnew: (member: GraphMember) => Promise<CodeReview>,
  { traced, analysis: { workspace: { tree } } }: Checking,
  graph: Graph,
  { reviews, traces }: Remembered,
): (member: GraphMember) => Promise<CodeReview> {
  return async (member) => {
    const id = member.unique_id;
    const parents = graph.parents(id);
    const given = member.resource_type === "unit_test"
      ? parents.flatMap((it) => graph.parents(it))
      : [];
    const inputs = [
      member,
      ...[id, ...parents, ...given].map((it) => traces.columnsOf(traced.get(it))),
    ];
    const known = reviews.recall(id, inputs);
    if (known?.texts.every(([path, text]) => tree.readExact(path) === text)) return known;
    const found = await reviewAnew(member);
    const paths = new Set(found.findings.map(({ place }) => place.path));
    const texts = Array.from(paths, (path): [string, string?] => [path, tree.readExact(path)]);
    return reviews.keep(id, inputs, { ...found, texts });
  };
}

/** As a selection brings a model's tests along, so does a check its semantic models. */
function withSemanticModels(manifest: Manifest, selected?: ReadonlySet<string>): Set<string> {
  if (!selected) return new Set(graphMembers(manifest).map(({ unique_id: id }) => id));
  const semantic = Object.values(manifest.semantic_models)
    .filter(({ depends_on }) => depends_on.nodes.some((id) => selected.has(id)));
  return new Set([...selected, ...semantic.map(({ unique_id: id }) => id)]);
}

function withManifest(state: PreviousState): PreviousState & { manifest: Manifest } {
  if (state.manifest) return { ...state, manifest: state.manifest };
  throw new SluiceError("Runtime", `There is no manifest.json in "${state.folder}"`, {
    hint: "Pass the folder that holds it as --state.",
  });
}

async function review(
  checking: Checking,
  member: GraphMember,
  index: ManifestIndex,
  plain: ReadonlySet<string>,
): Promise<CodeReview> {
  const only = (findings: Finding[]): CodeReview => ({ findings, reasons: [] });
  if (isGenericTest(member)) return only(await genericTestFindings(checking, member, plain));
  if (member.resource_type === "test") return await reviewCode(checking, member);
  if (member.resource_type === "unit_test") return only(unitTestFindings(checking, member, index));
  if (member.resource_type === "semantic_model") {
    return only(await semanticFindings(checking, member));
  }
  const resource = tabular(checking.manifest, member.unique_id);
  if (!resource) return only([]);
  const { findings, reasons } = "language" in resource
    ? await reviewCode(checking, resource as ManifestNode)
    : only([]);
  findings.push(...hookFindings(checking, resource), ...await propertyFindings(checking, resource));
  return { findings, reasons };
}

/** Sorts by place. A mistake in a loop, or in both builds of an incremental model, is given once. */
function inOrder(findings: readonly Finding[]): Finding[] {
  const keyOf = ({ node, place: { path, line, column }, message }: Finding): string =>
    JSON.stringify([node, path, line, column, message]);
  return [...new Map(findings.map((finding) => [keyOf(finding), finding])).values()].sort(
    ({ place: a }, { place: b }) =>
      a.path === b.path
        ? (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0)
        : a.path < b.path
        ? -1
        : 1,
  );
}
