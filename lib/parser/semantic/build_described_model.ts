import type {
  Dimension,
  Entity,
  Grain,
  SemanticModel,
  SemanticResource,
} from "../../manifest/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import { update } from "../config/merge_config.ts";
import type { KeyPath } from "../shape.ts";
import { buildFlatMetric, type FlatMetric } from "./build_flat_metric.ts";
import { buildSemanticModel } from "./build_semantic_model.ts";
import { type Entry, entryError, lowered } from "./entry.ts";

interface Element<Type> {
  type: Type;
  name?: string;
  expr?: string;
  description?: string;
  config?: { meta?: DataRecord };
}

interface OwnDimension extends Element<Dimension["type"]> {
  granularity?: Grain;
  validity_params?: { is_start: boolean; is_end: boolean };
}

interface Column extends Pick<OwnDimension, "description" | "config" | "granularity"> {
  name: string;
  meta?: DataRecord;
  entity?: Entity["type"] | Element<Entity["type"]>;
  dimension?: Dimension["type"] | OwnDimension;
}

/** A model's entry that describes a semantic model too. */
interface DescribedModel {
  name: string;
  description?: string;
  semantic_model: true | { name?: string; group?: string; config?: DataRecord };
  agg_time_dimension?: string;
  primary_entity?: string;
  columns?: Column[];
  derived_semantics?: { entities?: Element<Entity["type"]>[]; dimensions?: OwnDimension[] };
  metrics?: FlatMetric[];
}

type Placed<Written> = Written & { name: string; config: { meta: DataRecord }; at: KeyPath };

/** Returns the semantic model that a model's entry describes, then the entry's metrics. */
export function buildDescribedModel(entry: Entry, written: DescribedModel): SemanticResource[] {
  const { name: chosen, group, config } = written.semantic_model === true
    ? {} as Exclude<DescribedModel["semantic_model"], true>
    : written.semantic_model;
  const name = chosen ?? written.name;
  const agg_time_dimension = written.agg_time_dimension ?? null;
  const entities = elementsOf<Element<Entity["type"]>>(written, "entity", "entities");
  const dimensions = elementsOf<OwnDimension>(written, "dimension", "dimensions");
  const isShort = ({ at: [list, index] }: Placed<OwnDimension>): boolean =>
    list === "columns" && typeof written.columns![index as number].dimension === "string";

  const [model] = buildSemanticModel(entry, {
    name,
    model: `ref('${written.name}')`,
    description: written.description ?? "",
    // dbt reads `enabled` and `group` only beside a `config`.
    config: config &&
      { meta: {}, ...config, enabled: true, ...group && { group } } as SemanticModel["config"],
    defaults: { agg_time_dimension },
    primary_entity: written.primary_entity,
    entities,
    dimensions: dimensions.map((it) => ({ ...it, type_params: timeOf(entry, it, isShort(it)) })),
  }) as SemanticModel[];
  model._element_paths = {
    entities: entities.map(({ at }) => at),
    dimensions: dimensions.map(({ at }) => at),
  };
  model._grains = Object.fromEntries(
    dimensions.flatMap((it) =>
      isShort(it) && it.granularity ? [[it.name, lowered(it.granularity)]] : []
    ),
  );
  const metrics = (written.metrics ?? []).map((metric, index) =>
    buildFlatMetric({ ...entry, keyPath: [...entry.keyPath, "metrics", index] }, metric, {
      semantic_model: name,
      agg_time_dimension,
    })
  );
  return [model, ...metrics];
}

/** Returns the entities or dimensions that are columns, then those that are derived. */
function elementsOf<Written extends Element<string>>(
  { columns, derived_semantics: derived }: DescribedModel,
  key: "entity" | "dimension",
  list: "entities" | "dimensions",
): Placed<Written>[] {
  const ofColumns = (columns ?? []).flatMap((column, index) => {
    const given = column[key];
    if (!given) return [];
    const own: Element<string> = typeof given === "string" ? { type: given } : given;
    const name = own.name || column.name;
    const shared = update(column.meta ?? {}, column.config?.meta ?? {}, "meta");
    const meta = key === "entity"
      ? own.config?.meta ?? shared
      : update(shared, own.config?.meta ?? {}, "meta");
    return {
      ...own,
      name,
      expr: name === column.name ? undefined : column.name,
      description: own.description || column.description || "",
      config: { meta },
      granularity: column.granularity,
      at: ["columns", index, key],
    };
  });
  const others = (derived?.[list] ?? [])
    .map((it, index) => ({ ...it, at: ["derived_semantics", list, index] }));
  return [...ofColumns, ...others] as Placed<Written>[];
}

function timeOf(
  entry: Entry,
  written: Placed<OwnDimension>,
  isShort: boolean,
): Dimension["type_params"] {
  const { name, granularity, validity_params = null, at } = written;
  if (granularity) return isShort ? null : { time_granularity: granularity, validity_params };
  if (!validity_params && (at[0] !== "columns" || lowered(written.type) !== "time")) return null;
  const hint = `Add "granularity: day" or another grain to ${
    at[0] === "columns" ? "its column" : "it"
  }.`;
  throw entryError(entry, at, `The time dimension "${name}" needs a granularity`, hint);
}
