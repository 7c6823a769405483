import type { Place } from "../../errors/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import type { PlaceOf } from "../yaml/parse_yaml.ts";
import { checkSchema } from "./check_schema.ts";
import type { Problem } from "./problem.ts";
import { CONFIGS } from "../../generated/validators.js";

/** The types of resource that have a config. */
export type ConfigKind =
  | "analysis"
  | "exposure"
  | "function"
  | "metric"
  | "model"
  | "saved_query"
  | "seed"
  | "semantic_model"
  | "snapshot"
  | "source"
  | "test"
  | "unit_test";

/**
 * Checks the arguments of a `config()` call, or a resource's merged config. `place` is where the
 * config is written, or finds each of its keys; it is only asked when there is a problem.
 */
export function validateConfig(
  kind: ConfigKind,
  config: DataRecord,
  { adapter, place }: { adapter?: string; place: Place | PlaceOf },
): Problem[] {
  const placeOf = typeof place === "function" ? place : () => place;
  return checkSchema(CONFIGS[kind].validate, { data: config, placeOf }, { adapter });
}
