import { SluiceError } from "../../errors/mod.ts";
import { type Grain, GRAINS, subjectOf, timeSpinesOf } from "../../manifest/mod.ts";
import type { SemanticLink } from "../semantic_seam.ts";
import { checkMetrics } from "./check_metrics.ts";
import { checkSavedQueries } from "./check_saved_queries.ts";
import { checkSemanticModels } from "./check_semantic_models.ts";
import { placeIn } from "./locations.ts";
import { type At, Review } from "./review.ts";

/** Checks a linked semantic layer that has at least one semantic model. */
export function validateSemantic(link: SemanticLink): void {
  const review = new Review(link, timeSpinesOf(link.manifest));
  if (!review.spines.some(({ grain }) => !isFiner("day", grain))) {
    const message = "The semantic layer needs a time spine with a granularity of a day or finer";
    throw new SluiceError("Parsing", message, {
      subject: subjectOf(review.models[0]),
      place: placeIn(link, review.models[0], []),
      hint: 'Add a model with one row for each day, and give it the property "time_spine".',
    });
  }
  // As in dbt, semantic models are not checked until a metric could use them.
  if (review.metrics.length === 0) return;
  for (const resources of [review.models, review.metrics, review.queries]) {
    const uniqueName = review.uniqueness("name");
    for (const resource of resources) {
      review.expectValidName([resource, "name"], resource.name);
      uniqueName([resource, "name"], resource.name);
    }
  }
  checkSemanticModels(review);
  checkMetrics(review);
  checkSavedQueries(review);
  checkSpines(review);
  if (review.errors.length > 0) throw SluiceError.all(review.errors);
}

function checkSpines(review: Review): void {
  const { link, models, metrics } = review;
  const described = review.spines.filter((spine) => !spine.legacy);
  const elements = models.flatMap((it) => [...it.measures, ...it.entities, ...it.dimensions]);
  const taken = new Set([...elements, ...models, ...metrics].map(({ name }) => name));
  const uniqueGrain = review.uniqueness("custom granularity");
  for (const spine of described) {
    const at: At = [link.manifest.nodes[spine.id], "time_spine"];
    if (described.find(({ grain }) => grain === spine.grain) !== spine) {
      review.warn(
        at,
        `More than one time spine has the granularity ${spine.grain}. One is enough.`,
      );
    }
    for (const [index, { name }] of spine.customGrains.entries()) {
      const nameAt: At = [...at, "custom_granularities", index, "name"];
      review.expectValidName(nameAt, name);
      uniqueGrain(nameAt, name);
      if (taken.has(name)) review.error(nameAt, `"${name}" already names something else`);
    }
  }

  for (const model of described.length > 0 ? models : []) {
    const index = model.dimensions.findIndex(({ type_params: params }) =>
      params && described.every(({ grain }) => isFiner(params.time_granularity, grain))
    );
    if (index === -1) continue;
    const message = `The dimension "${model.dimensions[index].name}" is finer than every time ` +
      "spine, so metrics that need a spine cannot be queried at its granularity.";
    review.warn([model, "dimensions", index], message);
    break;
  }

  const legacy = review.spines.find((spine) => spine.legacy);
  if (!legacy || described.some(({ grain }) => !isFiner("day", grain))) return;
  if (link.projectFlag("require_yaml_configuration_for_mf_time_spines")) return;
  link.deprecate(
    "MFTimespineWithoutYamlConfigurationDeprecation",
    'A time spine known only by its name is deprecated. Give the model the property "time_spine".',
    { path: link.manifest.nodes[legacy.id].original_file_path },
  );
}

function isFiner(a: Grain, b: Grain): boolean {
  return GRAINS.indexOf(a) < GRAINS.indexOf(b);
}
