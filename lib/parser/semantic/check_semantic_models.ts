import type { Measure, SemanticModel } from "../../manifest/mod.ts";
import { placeIn } from "./locations.ts";
import type { At, Review } from "./review.ts";

const SQL_KEYWORDS = new Set(
  ("and as create distinct for from full having in inner into is join left like natural not null " +
    "on or right select union using where with").split(" "),
);

const KINDS = { measures: "a measure", entities: "an entity", dimensions: "a dimension" } as const;

/** Checks each semantic model, and that they agree with each other. */
export function checkSemanticModels(review: Review): void {
  const uniqueLabel = review.uniqueness("label");
  const uniqueMeasure = review.uniqueness("measure name");
  const uniqueDimension = review.uniqueness("dimension");
  const [sameKind, sameType, sameLabel] = Array.from({ length: 3 }, () => review.agreement());

  for (const model of review.models) {
    uniqueLabel([model, "label"], model.label);
    for (const section of Object.keys(KINDS) as (keyof typeof KINDS)[]) {
      // Two measures of one name are reported below, wherever they are.
      const uniqueName = section === "measures" ? undefined : review.uniqueness("name");
      const uniqueElementLabel = review.uniqueness("label");
      for (const [index, { name, label }] of model[section].entries()) {
        const at: At = [model, section, index, "name"];
        review.expectValidName(at, name);
        if (SQL_KEYWORDS.has(name)) review.error(at, `"${name}" is an SQL keyword`, "Rename it.");
        uniqueName?.(at, name);
        uniqueElementLabel([model, section, index, "label"], label);
        sameKind(at, name, KINDS[section]);
      }
    }
    for (const [index, { name, label }] of model.entities.entries()) {
      if (label !== null) sameLabel([model, "entities", index], name, `labelled "${label}"`);
    }
    const primary = checkPrimaryEntity(review, model);
    for (const [index, { name, type, is_partition }] of model.dimensions.entries()) {
      const at: At = [model, "dimensions", index];
      sameType(at, name, `a ${type} ${is_partition ? "partition" : "dimension"}`);
      if (review.link.isNewer && type === "time" && !model.dimensions[index].type_params) {
        review.link.deprecate(
          "TimeDimensionsRequireGranularityDeprecation",
          `The manifest has no granularity for the time dimension "${name}". ` +
            'Give it one, and on a column write "dimension: {type: time}".',
          placeIn(review.link, model, ["dimensions", index]),
        );
      }
      const isFirst = model.dimensions.findIndex((other) => other.name === name) === index;
      if (primary && isFirst) uniqueDimension(at, `${primary}__${name}`);
    }
    const byDefault = model.defaults?.agg_time_dimension;
    if (byDefault) expectTime(review, [model, "defaults", "agg_time_dimension"], model, byDefault);
    for (const [index, measure] of model.measures.entries()) {
      const at: At = [model, "measures", index];
      uniqueMeasure([...at, "name"], measure.name);
      checkMeasure(review, at, model, measure);
    }
    checkValidity(review, model);
  }
}

/** Checks that a measure can be computed from its model. */
export function checkMeasure(review: Review, at: At, model: SemanticModel, measure: Measure): void {
  checkAggregation(review, at, measure);
  checkTimes(review, at, model, measure);
}

function checkPrimaryEntity(review: Review, model: SemanticModel): string | undefined {
  const names = model.entities.filter(({ type }) => type === "primary").map(({ name }) => name);
  if (model.primary_entity !== null) names.push(model.primary_entity);
  if (names.length > 1) {
    const message = `There can be one primary entity, but found: ${names.join(", ")}`;
    review.error([model, "entities"], message, 'Give the others the type "unique".');
  } else if (names.length === 0 && model.dimensions.length > 0) {
    const hint = 'Give one entity the type "primary", or set "primary_entity".';
    review.error([model], "A semantic model with dimensions needs a primary entity", hint);
  }
  return names[0];
}

function expectTime(review: Review, at: At, model: SemanticModel, name: string): void {
  const times = model.dimensions.filter(({ type }) => type === "time").map((it) => it.name);
  review.expectOneOf(at, name, times, `a time dimension of ${model.name}`);
}

function checkAggregation(review: Review, at: At, { agg, expr, agg_params }: Measure): void {
  if (agg === "count" && expr === null) {
    review.error(at, "A count needs an expr", 'To count all rows, write "expr: 1".');
  }
  if (agg === "count" && /^distinct /i.test(expr ?? "")) {
    review.error([...at, "expr"], "A count cannot be distinct", 'Use "agg: count_distinct".');
  }
  const paramsAt: At = [...at, "agg_params"];
  const { percentile = null, use_discrete_percentile: discrete } = agg_params ?? {};
  if (agg === "percentile") {
    if (percentile !== null && percentile > 0 && percentile < 1) return;
    review.error(paramsAt, "A percentile needs agg_params.percentile above 0 and below 1");
  } else if (agg === "median") {
    if ((percentile ?? 0.5) === 0.5 && !discrete) return;
    review.error(paramsAt, "A median is the continuous 0.5 percentile", 'Use "agg: percentile".');
  } else if (percentile || discrete || agg_params?.use_approximate_percentile) {
    review.error(paramsAt, `agg_params do not apply to ${agg}`, "Remove them.");
  }
}

function checkTimes(review: Review, at: At, model: SemanticModel, measure: Measure): void {
  const time = measure.agg_time_dimension ?? model.defaults?.agg_time_dimension;
  if (!time) {
    const hint = "Set agg_time_dimension on the measure, or under the semantic model's defaults.";
    review.error(at, `The measure "${measure.name}" has no time dimension to aggregate by`, hint);
  } else if (measure.agg_time_dimension) {
    expectTime(review, [...at, "agg_time_dimension"], model, time);
  }

  const over = measure.non_additive_dimension;
  if (!over) return;
  const overAt: At = [...at, "non_additive_dimension"];
  expectTime(review, [...overAt, "name"], model, over.name);
  const [own, aggregated] = [over.name, time].map((name) =>
    model.dimensions.find((it) => it.name === name)?.type_params?.time_granularity
  );
  if (own && aggregated && own !== aggregated) {
    review.error(overAt, `"${over.name}" must have the granularity of "${time}": ${aggregated}`);
  }
  const choices = ["min", "max"];
  review.expectOneOf([...overAt, "window_choice"], over.window_choice, choices, "a window choice");
  const entities = model.entities.map(({ name }) => name);
  for (const [index, name] of over.window_groupings.entries()) {
    const groupingAt: At = [...overAt, "window_groupings", index];
    review.expectOneOf(groupingAt, name, entities, `an entity of ${model.name}`);
  }
}

/** A slowly changing dimension has a natural key, a start and an end, and nothing to add up. */
function checkValidity(review: Review, model: SemanticModel): void {
  const bounds = model.dimensions.flatMap((it) => it.type_params?.validity_params ?? []);
  const count = (...types: string[]) => model.entities.filter((e) => types.includes(e.type)).length;
  const at: At = [model, "entities"];
  if (count("natural") > 1) review.error(at, "There can be only one natural entity");
  if (bounds.length === 0) {
    if (count("natural") > 0) {
      review.error(at, "A natural entity needs dimensions with validity_params");
    }
    return;
  }
  const [starts, ends] = [bounds.filter((it) => it.is_start), bounds.filter((it) => it.is_end)];
  if (bounds.length !== 2 || starts.length !== 1 || ends.length !== 1) {
    const message = "validity_params must be on two dimensions: one is_start and the other is_end";
    review.error([model, "dimensions"], message);
  }
  const prefix = "A semantic model with validity_params";
  if (count("natural") === 0) review.error(at, `${prefix} needs a natural entity`);
  if (count("primary", "unique") > 0) {
    review.error(at, `${prefix} cannot have a primary or unique entity`, 'Set "primary_entity".');
  }
  if (model.measures.length > 0) {
    review.error([model, "measures"], `${prefix} cannot have measures`);
  }
}
