import { didYouMean, SluiceError } from "../../errors/mod.ts";
import {
  inputMetricsOf,
  type MeasureInput,
  type Metric,
  nodeRelationOf,
  type SavedQuery,
  type SemanticResource,
  subjectOf,
} from "../../manifest/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import type { SemanticLink } from "../semantic_seam.ts";
import type { KeyPath } from "../shape.ts";
import { measureInputsOf, metricInputsOf, placeIn } from "./locations.ts";
import { validateSemantic } from "./validate_semantic.ts";

/** Ties semantic models to relations and metrics to measures, then validates the whole. */
export function linkSemantic(link: SemanticLink): void {
  const { manifest } = link;
  const models = Object.values(manifest.semantic_models);
  const owners = new Map<string, string>();
  for (const model of models) {
    const node = manifest.nodes[model.depends_on.nodes[0]];
    manifest.semantic_models[model.unique_id] = { ...model, node_relation: nodeRelationOf(node) };
    for (const { name } of model.measures) owners.set(name, owners.get(name) ?? model.unique_id);
  }
  linkMetrics(link, owners);
  for (const query of Object.values(manifest.saved_queries)) {
    manifest.saved_queries[query.unique_id] = linkSavedQuery(link, query);
  }
  if (models.length > 0) validateSemantic(link);
}

/** Links each metric after those it is computed from. `path` stands in for the call stack. */
function linkMetrics(link: SemanticLink, owners: Map<string, string>): void {
  const { metrics } = link.manifest;
  const linked = new Set<string>();
  for (const start of Object.values(metrics)) {
    const path = [start];
    const onPath = new Set([start.unique_id]);
    while (path.length > 0 && !linked.has(start.unique_id)) {
      const metric = path.at(-1)!;
      const inputs = metricInputsOf(metric).map(([{ name }, at]) =>
        findMetric(link, metric, name, at)
      );
      const next = inputs.find((input) => !linked.has(input.unique_id));
      if (next && onPath.has(next.unique_id)) throw cycleError(link, path, next);
      if (next) {
        path.push(next);
        onPath.add(next.unique_id);
        continue;
      }
      metrics[metric.unique_id] = linkMetric(link, metric, inputs, owners);
      linked.add(path.pop()!.unique_id);
    }
  }
}

function linkMetric(
  link: SemanticLink,
  metric: Metric,
  inputs: Metric[],
  owners: Map<string, string>,
): Metric {
  const own = measureInputsOf(metric);
  const home = metric.type_params.metric_aggregation_params?.semantic_model;
  const nodes = [
    ...home ? [homeOf(link, metric, home)] : [],
    ...own.map(([{ name }, keyPath]) =>
      owners.get(name) ?? measureMissing(link, metric, name, keyPath, owners.keys())
    ),
    ...inputs.map((input) => input.unique_id),
  ];
  // dbt hands measures on only to ratio and derived metrics.
  const passing = inputMetricsOf(metric).length > 0 ? inputs : [];
  const measures: MeasureInput[] = [
    ...own.map(([measure]) => measure),
    ...passing.flatMap((input) =>
      link.manifest.metrics[input.unique_id].type_params.input_measures
    ),
  ];
  const input_measures = [...new Map(measures.map((it) => [JSON.stringify(it), it])).values()];
  return {
    ...metric,
    type_params: { ...metric.type_params, input_measures },
    depends_on: { macros: [], nodes: [...new Set(nodes)] },
  };
}

function homeOf(link: SemanticLink, metric: Metric, name: string): string {
  const id = `semantic_model.${metric.package_name}.${name}`;
  if (id in link.manifest.semantic_models) return id;
  throw new SluiceError("Parsing", `Its semantic model "${name}" is disabled or missing`, {
    subject: subjectOf(metric),
    place: placeIn(link, metric, []),
    hint: "Enable it, or disable this metric.",
  });
}

function linkSavedQuery(link: SemanticLink, query: SavedQuery): SavedQuery {
  const nodes = query.query_params.metrics.map((name, at) =>
    findMetric(link, query, name, ["query_params", "metrics", at]).unique_id
  );
  const exports = query.exports.map((written) => {
    const { config } = written;
    const node = written as unknown as DataRecord;
    return {
      ...written,
      config: {
        export_as: config.export_as,
        // As in dbt, a name that is written is used as it stands, but for the database.
        schema_name: config.schema_name || link.generateName("schema", null, node),
        alias: config.alias || link.generateName("alias", null, node),
        database: link.generateName("database", config.database, node) || config.database,
      },
    };
  });
  return { ...query, exports, depends_on: { macros: [], nodes: [...new Set(nodes)] } };
}

function findMetric(link: SemanticLink, from: SemanticResource, name: string, at: KeyPath): Metric {
  const found = link.index.metric(from, { name });
  if (found) return found;
  throw link.index.notFound("metric", { name })
    .within({ subject: subjectOf(from), place: placeIn(link, from, at) });
}

function measureMissing(
  link: SemanticLink,
  metric: Metric,
  name: string,
  keyPath: KeyPath,
  known: Iterable<string>,
): never {
  const holder = Object.values(link.manifest.disabled).flat().find((resource) =>
    resource.resource_type === "semantic_model" && resource.measures.some((m) => m.name === name)
  );
  const message = holder
    ? `Cannot use measure "${name}", because its semantic model "${holder.name}" is disabled`
    : `Cannot find measure "${name}" in any semantic model`;
  throw new SluiceError("Parsing", message, {
    subject: subjectOf(metric),
    place: placeIn(link, metric, keyPath),
    hint: holder ? "Enable it, or disable this metric." : didYouMean(name, known),
  });
}

function cycleError(link: SemanticLink, path: Metric[], again: Metric): SluiceError {
  const cycle = [...path.slice(path.findIndex((it) => it.unique_id === again.unique_id)), again];
  return new SluiceError("Parsing", `Found a cycle: ${cycle.map((it) => it.name).join(" --> ")}`, {
    subject: subjectOf(again),
    place: placeIn(link, again, ["type_params"]),
    hint: "Each of these metrics is computed from the next. Remove one of the inputs.",
  });
}
