import { didYouMean, type ErrorReport } from "../../errors/mod.ts";
import {
  GRAINS,
  type GraphMember,
  type Metric,
  type SavedQuery,
  type SemanticModel,
  type Spine,
  subjectOf,
} from "../../manifest/mod.ts";
import type { SemanticLink } from "../semantic_seam.ts";
import type { KeyPath } from "../shape.ts";
import { placeIn } from "./locations.ts";

/** A key inside a resource's entry. */
export type At = [resource: GraphMember, ...keyPath: KeyPath];

const RESERVED = [...GRAINS, "metric_time", "mf_internal_uuid"];

/** One pass over the semantic layer. It gathers every error, so that all are shown at once. */
export class Review {
  readonly errors: ErrorReport[] = [];
  readonly models: SemanticModel[];
  readonly metrics: Metric[];
  readonly queries: SavedQuery[];
  readonly customGrains: string[];

  constructor(readonly link: SemanticLink, readonly spines: Spine[]) {
    this.models = Object.values(link.manifest.semantic_models);
    this.metrics = Object.values(link.manifest.metrics);
    this.queries = Object.values(link.manifest.saved_queries);
    this.customGrains = spines.flatMap((spine) => spine.customGrains.map(({ name }) => name));
  }

  error([resource, ...keyPath]: At, message: string, hint?: string): void {
    const place = placeIn(this.link, resource, keyPath);
    this.errors.push({ kind: "Parsing", subject: subjectOf(resource), place, message, hint });
  }

  warn([resource, ...keyPath]: At, message: string): void {
    this.link.warn("SemanticValidationFailure", message, placeIn(this.link, resource, keyPath));
  }

  /** Runs checks that dbt leaves to query time. Their first error is advice until then. */
  untilQueried(metric: Metric, check: () => void): void {
    const before = this.errors.length;
    check();
    const [fault] = this.errors.splice(before);
    if (!fault) return;
    const { metrics } = this.link.manifest;
    metrics[metric.unique_id] = { ...metric, _fault: fault };
    const message = `The metric "${metric.name}" cannot be queried. ${fault.message}`;
    this.link.warn("SuspectValue", message, fault.place);
  }

  /** Reports a name that is not one of `known`, which `what` describes. */
  expectOneOf(at: At, name: string, known: readonly string[], what: string): void {
    if (known.includes(name)) return;
    const choices = known.length > 0 ? `Use one of: ${known.join(", ")}.` : undefined;
    this.error(at, `"${name}" is not ${what}`, didYouMean(name, known) ?? choices);
  }

  /** Reports a name that a query could not use. */
  expectValidName(at: At, name: string): void {
    if (RESERVED.includes(name.toLowerCase())) {
      this.error(at, `The name "${name}" is reserved by the semantic layer`, "Choose another.");
    } else if (!/^[a-z][a-z0-9_]*[a-z0-9]$/.test(name) || name.includes("__")) {
      const hint = "Use two or more lower-case letters, digits and single underscores. " +
        "Start with a letter, and do not end with an underscore.";
      this.error(at, `Invalid name "${name}"`, hint);
    }
  }

  /** Returns a check that reports each value it has seen before. `what` is like "measure name". */
  uniqueness(what: string): (at: At, value: string | null) => void {
    const seen = new Map<string, GraphMember>();
    return (at, value) => {
      if (value === null) return;
      const first = seen.get(value);
      if (!first) return void seen.set(value, at[0]);
      const where = `${subjectOf(first)} (${first.original_file_path})`;
      this.error(at, `The ${what} "${value}" is already used in ${where}`, "Change one of them.");
    };
  }

  /** Returns a check that reports a name for which two resources say different things. */
  agreement(): (at: At, name: string, trait: string) => void {
    const seen = new Map<string, [GraphMember, string]>();
    return (at, name, trait) => {
      if (!seen.has(name)) seen.set(name, [at[0], trait]);
      const [first, expected] = seen.get(name)!;
      if (trait === expected) return;
      const message = `"${name}" is ${trait} here, but ${expected} in ${subjectOf(first)}`;
      this.error(at, message, "Make them agree, or rename one.");
    };
  }
}
