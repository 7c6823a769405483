import { SluiceError } from "../../errors/mod.ts";
import { type Filter, GRAINS } from "../../manifest/mod.ts";
import { type ItemCall, parseFilter, splitName } from "./item_calls.ts";
import type { At, Review } from "./review.ts";

/** Checks that each condition of a filter can be read. */
export function checkFilter(review: Review, at: At, filter: Filter | null): void {
  for (const { where_sql_template: text } of filter?.where_filters ?? []) {
    for (const part of attempt(review, at, () => parseFilter(text)) ?? []) {
      if (typeof part !== "string") checkCall(review, at, part);
    }
  }
}

/** Returns what `parse` gives, or reports why it could not. */
export function attempt<Parsed>(review: Review, at: At, parse: () => Parsed): Parsed | undefined {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof SluiceError)) throw error;
    review.error(at, error.message, error.report.hint);
  }
}

/** Checks the form of a call. Whether it can be reached depends on the query. */
export function checkCall(review: Review, at: At, call: ItemCall): void {
  const shown = `${call.kind}('${call.name}')`;
  const { links, name, grain } = splitName(call.name, review.customGrains);
  if (call.descending !== undefined && call.kind !== "TimeDimension") {
    review.error(at, `${shown} can be descending only in order_by`);
  }
  if (call.kind === "Metric") {
    if (call.groupBy.length > 0) return;
    review.error(at, `${shown} needs group_by`, `Write Metric('${name}', group_by=['an_entity']).`);
  } else if (call.kind === "Entity") {
    if (grain) review.error(at, `${shown} cannot have a time grain`);
  } else if (links.length !== 1 && name !== "metric_time") {
    const hint = `Write it as entity__${name}, with any further entities in entity_path.`;
    review.error(at, `${shown} must name exactly one entity`, hint);
  } else if (grain && call.grain && grain !== call.grain) {
    review.error(at, `${shown} has two grains: ${grain} and ${call.grain}`, "Remove one.");
  } else if (call.grain && ![...GRAINS, ...review.customGrains].includes(call.grain)) {
    review.warn(at, `${shown} has the unknown grain "${call.grain}"`);
  }
}
