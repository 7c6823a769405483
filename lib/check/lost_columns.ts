import { descendants, type Graph } from "../graph/mod.ts";
import {
  type Field,
  fieldNamed,
  lacks,
  type NodeTrace,
  type ProjectTrace,
  sameName,
  tabular,
} from "../lineage/mod.ts";
import { ManifestIndex, searchName, type SemanticModel, subjectOf } from "../manifest/mod.ts";
import type { Checking } from "./checking.ts";
import type { Casualty, Finding, LostColumn } from "./finding.ts";

/** A lost column, with every resource that loses it and the findings that it causes. */
interface Loss {
  lost: LostColumn;
  holders: Set<string>;
}

/** The findings that fail a model's build, and so what lies below it. */
const BLOCKING = /^(unknown-column|contract|config)$/;
const REPORTED = /^(model|snapshot|metric|saved_query|exposure)\./;

/** Lists the columns that the state has and the project lacks, each with what that breaks. */
export function lostColumns(
  checking: Checking,
  graph: Graph,
  before: ProjectTrace,
  findings: readonly Finding[],
): { lost: LostColumn[]; caused: Set<Finding> } {
  const caused = new Set<Finding>();
  const index = new ManifestIndex(checking.manifest);
  const lost = losses(checking, before).map(({ lost, holders }) => {
    const own = findings.filter(({ node, name }) =>
      sameName(name, lost.column) && [node, ...graph.parents(node)].some((id) => holders.has(id))
    );
    for (const finding of own) caused.add(finding);
    const how = casualties(checking, graph, before, { lost, holders }, own);
    const breaks = Array.from(
      how,
      ([node, how]): Casualty => ({ node, subject: subjectOf(index.resource(node)!), how }),
    );
    return { ...lost, breaks };
  });
  return { lost, caused };
}

function losses({ manifest, traced }: Checking, before: ProjectTrace): Loss[] {
  const found: Loss[] = [];
  for (const [node, now] of traced) {
    const earlier = before.get(node);
    const name = searchName(tabular(manifest, node)!);
    for (const field of earlier?.shape.fields ?? []) {
      const column = field.name;
      if (!column || !lacks(now.shape, column) || field.assumed && !isRead(before, node, column)) {
        continue;
      }
      const from = [...field.trace.sources.values()].filter((it) => sameName(it.column, column));
      const cause = field.trace.unchanged &&
        found.find(({ lost, holders }) =>
          sameName(lost.column, column) && from.some((source) => holders.has(source.node))
        );
      if (cause) {
        cause.holders.add(node);
        cause.lost.alsoGoneFrom.push(name);
        continue;
      }
      const renamedTo = successorOf(field, earlier!, now);
      const lost = {
        node,
        name,
        column,
        ...renamedTo && { renamedTo },
        alsoGoneFrom: [],
        breaks: [],
      };
      found.push({ lost, holders: new Set([node]) });
    }
  }
  return found;
}

function isRead(project: ProjectTrace, node: string, column: string): boolean {
  return project.values().some((reader) => names(reader, new Set([node]), column));
}

function names({ named }: NodeTrace, holders: ReadonlySet<string>, column: string): boolean {
  return named.sources.values().some((it) => holders.has(it.node) && sameName(it.column, column));
}

/** A new column is the old one renamed if it has the same sources, or failing those its position. */
function successorOf(field: Field, earlier: NodeTrace, now: NodeTrace): string | undefined {
  const added = now.shape.fields.filter(({ name }) => name && lacks(earlier.shape, name));
  const { sources, unchanged } = field.trace;
  const alike = added.filter(({ trace }) =>
    trace.unchanged === unchanged && trace.sources.size === sources.size &&
    sources.keys().every((key) => trace.sources.has(key))
  );
  if (alike.length === 1 && sources.size > 0) return alike[0].name;
  const inPlace = now.shape.fields[earlier.shape.fields.indexOf(field)];
  const isAsWide = now.shape.fields.length === earlier.shape.fields.length;
  return isAsWide && alike.includes(inPlace) ? inPlace.name : undefined;
}

function casualties(
  { manifest, traced }: Checking,
  graph: Graph,
  before: ProjectTrace,
  { lost: { column }, holders }: Loss,
  findings: readonly Finding[],
): Map<string, Casualty["how"]> {
  const how = new Map<string, Casualty["how"]>();
  const blocked: string[] = [];
  for (const { node, kind, element } of findings) {
    if (kind !== "documented-column") how.set(node, "names");
    if (BLOCKING.test(kind) && traced.has(node)) blocked.push(node);
    if (element === undefined) continue;
    const model = manifest.semantic_models[node];
    for (const metric of Object.values(manifest.metrics)) {
      const measures = metric.type_params.input_measures.map(({ name }) => name);
      const filters = JSON.stringify([metric.filter, metric.type_params]);
      const isFilteredBy = [`__${element}'`, `__${element}\\"`, `${element}__`].some((it) =>
        filters.includes(it)
      );
      if (!isFilteredBy && !measures.some((name) => restsOn(model, name, element))) continue;
      how.set(metric.unique_id, "names");
      blocked.push(metric.unique_id);
    }
  }
  for (const id of new Set([...holders].flatMap((holder) => graph.children(holder)))) {
    const [now, earlier] = [traced.get(id), before.get(id)];
    const isHidden = now?.problem !== undefined ||
      now?.doubts.some(({ name }) => sameName(name, column)) && earlier &&
        names(earlier, holders, column);
    if (!how.has(id) && (isHidden || id.startsWith("exposure."))) how.set(id, "may read");
  }
  const below = descendants(graph, blocked);
  for (const id of graph.order) {
    if (below.has(id) && REPORTED.test(id) && how.get(id) !== "names") how.set(id, "downstream");
  }
  return how;
}

/** Tells whether a measure cannot be computed without an element of a semantic model. */
function restsOn(model: SemanticModel, measureName: string, element: string): boolean {
  const measure = fieldNamed(model.measures, measureName);
  const time = measure?.agg_time_dimension ?? model.defaults?.agg_time_dimension;
  return measure !== undefined &&
    [measure.name, time, measure.non_additive_dimension?.name].includes(element);
}
