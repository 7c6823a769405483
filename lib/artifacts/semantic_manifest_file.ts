import {
  type Manifest,
  type Metric,
  type SavedQuery,
  type SemanticElement,
  type SemanticModel,
  timeSpinesOf,
} from "../manifest/mod.ts";
import type { ArtifactStamp } from "./stamp.ts";
import { Streamed, writeArtifact } from "./write_artifact.ts";

/** The release of dbt's semantic interfaces whose format this is. */
const FORMAT_VERSION = { major_version: "0", minor_version: "9", patch_version: "0" };

/** Writes semantic_manifest.json, which MetricFlow reads. */
export function writeSemanticManifest(
  folder: string,
  manifest: Manifest,
  stamp: ArtifactStamp,
): void {
  const spines = timeSpinesOf(manifest);
  writeArtifact(folder, "semantic_manifest.json", {
    semantic_models: new Streamed(Object.values(manifest.semantic_models), semanticModelEntry),
    metrics: new Streamed(Object.values(manifest.metrics), metricEntry),
    project_configuration: {
      time_spine_table_configurations: spines.filter((spine) => spine.legacy).map((spine) => ({
        location: spine.relation.relation_name,
        column_name: spine.column,
        grain: spine.grain,
      })),
      metadata: null,
      dsi_package_version: FORMAT_VERSION,
      time_spines: spines.filter((spine) => !spine.legacy).map((spine) => ({
        node_relation: spine.relation,
        primary_column: { name: spine.column, time_granularity: spine.grain },
        custom_granularities: spine.customGrains,
      })),
    },
    saved_queries: new Streamed(Object.values(manifest.saved_queries), savedQueryEntry),
  }, stamp);
}

function semanticModelEntry(model: SemanticModel): object {
  const { name, defaults, description, node_relation, primary_entity, label, metadata } = model;
  const element = (it: SemanticElement) => ({ ...it, metadata: null });
  return {
    name,
    defaults,
    description,
    node_relation,
    primary_entity,
    entities: model.entities.map(element),
    measures: model.measures.map(element),
    dimensions: model.dimensions,
    label,
    metadata,
    config: { meta: model.config.meta },
  };
}

function metricEntry(metric: Metric): object {
  const { name, description, type, filter, metadata, label, time_granularity } = metric;
  const params = metric.type_params;
  const cumulative = params.cumulative_type_params;
  return {
    name,
    description,
    type,
    type_params: {
      ...params,
      cumulative_type_params: cumulative &&
        { ...cumulative, metric: cumulative.metric ?? undefined },
      metric_aggregation_params: params.metric_aggregation_params ?? undefined,
    },
    filter,
    metadata,
    label,
    config: { meta: metric.config.meta },
    time_granularity,
  };
}

function savedQueryEntry(query: SavedQuery): object {
  const { name, query_params, description, metadata, label, tags } = query;
  const exports = query.exports.map(({ name, config: { export_as, schema_name, alias } }) => ({
    name,
    config: { export_as, schema_name, alias },
  }));
  return { name, query_params, description, metadata, label, exports, tags };
}
