import type {
  Dimension,
  Entity,
  Measure,
  SemanticElement,
  SemanticModel,
  SemanticResource,
} from "../../manifest/mod.ts";
import { type Data, type DataRecord, entriesOf, mappingData, untag } from "../../python/mod.ts";
import { buildMetric } from "./build_metric.ts";
import {
  baseOf,
  descriptionOf,
  type Entry,
  entryError,
  expressionOf,
  lowered,
  type Written,
} from "./entry.ts";

type WrittenElement<Built, Key extends keyof Built> = Written<
  Built,
  Pick<Built, Key> & { name: string }
>;

type WrittenModel = Written<SemanticModel, {
  name: string;
  model: string;
  entities?: WrittenElement<Entity, "type">[];
  dimensions?: WrittenElement<Dimension, "type">[];
  measures?: WrittenElement<Measure, "agg">[];
}>;

/** Returns a semantic model, then the metrics that its measures ask for with `create_metric`. */
export function buildSemanticModel(entry: Entry, written: WrittenModel): SemanticResource[] {
  const base = baseOf(entry, "semantic_models", written);
  const { enabled, meta } = base.config;
  const ref = entry.file.parseRef(written.model);
  if (!ref) {
    const hint = `Write it as in ref('${written.name}').`;
    throw entryError(entry, ["model"], `model must be a ref(), but is "${written.model}"`, hint);
  }

  function elementOf(element: Written<SemanticElement, { name: string }>): SemanticElement {
    const pairs = [meta, element.config?.meta].flatMap((layer) => entriesOf(layer) ?? []);
    return {
      name: element.name,
      description: descriptionOf(entry, element),
      label: element.label ?? null,
      expr: expressionOf(element.expr),
      config: { meta: mappingData([...new Map(pairs)]) as DataRecord },
    };
  }

  const model: SemanticModel = {
    ...base,
    resource_type: "semantic_model",
    model: written.model,
    refs: [ref],
    node_relation: null,
    description: descriptionOf(entry, written),
    label: written.label ?? null,
    defaults: written.defaults
      ? { agg_time_dimension: written.defaults.agg_time_dimension ?? null }
      : null,
    entities: (written.entities ?? []).map((it) => ({
      ...elementOf(it),
      type: lowered(it.type),
      role: it.role ?? null,
    })),
    measures: (written.measures ?? []).map((it) => measureOf(it, elementOf(it))),
    dimensions: (written.dimensions ?? []).map((it) => dimensionOf(it, elementOf(it))),
    primary_entity: written.primary_entity ?? null,
  };
  const metrics = (written.measures ?? []).flatMap((measure, index) =>
    !measure.create_metric
      ? []
      : buildMetric({ ...entry, keyPath: [...entry.keyPath, "measures", index] }, {
        name: measure.name,
        label: measure.label || measure.name,
        description: measure.description || `Metric created from measure ${measure.name}`,
        type: "simple",
        type_params: { measure: measure.name, expr: measure.expr || measure.name },
        config: { enabled, meta },
      })
  );
  return [model, ...metrics];
}

function dimensionOf(
  written: WrittenElement<Dimension, "type">,
  element: SemanticElement,
): Dimension {
  const params = written.type_params;
  const validity = params?.validity_params;
  return {
    ...element,
    type: lowered(written.type),
    is_partition: written.is_partition ?? false,
    type_params: !params ? null : {
      time_granularity: lowered(params.time_granularity),
      validity_params: validity
        ? { is_start: validity.is_start ?? false, is_end: validity.is_end ?? false }
        : null,
    },
    metadata: null,
  };
}

function measureOf(written: WrittenElement<Measure, "agg">, element: SemanticElement): Measure {
  const { agg_params: params, non_additive_dimension: over } = written;
  return {
    ...element,
    agg: lowered(written.agg),
    // dbt makes the metric while parsing and leaves this off, so that MetricFlow makes no second.
    create_metric: false,
    agg_params: !params ? null : {
      percentile: untag(params.percentile ?? null as Data) as number | null,
      use_discrete_percentile: params.use_discrete_percentile ?? false,
      use_approximate_percentile: params.use_approximate_percentile ?? false,
    },
    non_additive_dimension: !over ? null : {
      name: over.name,
      window_choice: lowered(over.window_choice),
      window_groupings: over.window_groupings ?? [],
    },
    agg_time_dimension: written.agg_time_dimension ?? null,
  };
}
