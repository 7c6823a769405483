import type { CallFrame, Place } from "../errors/mod.ts";
import type { MistakeKind } from "../lineage/mod.ts";
import { type Resource, subjectOf } from "../manifest/mod.ts";

/** What is wrong. The first six are about SQL, and the last five about what names a column. */
export type FindingKind =
  | MistakeKind
  | "unknown-macro"
  | "template"
  | "test"
  | "contract"
  | "config"
  | "documented-column"
  | "semantic-model";

/** One mistake, at its place in the user's own file. */
export interface Finding {
  kind: FindingKind;
  /** The unique id of the resource that has it. */
  node: string;
  /** That resource, as in "model orders". */
  subject: string;
  message: string;
  hint?: string;
  place: Place;
  /** The macro calls that led there, innermost first. */
  calls: CallFrame[];
  /** The column, alias or macro that is unknown. */
  name?: string;
  /** The entity, dimension or measure of a semantic model that has it. */
  element?: string;
}

/** A model that was not checked in full. */
export interface Gap {
  node: string;
  subject: string;
  reasons: string[];
}

/** A resource that a lost column harms. */
export interface Casualty {
  node: string;
  subject: string;
  /** It `names` the column, `may read` it, or lies `downstream` of one that names it. */
  how: "names" | "may read" | "downstream";
}

/** A column that the state has and the project no longer has. */
export interface LostColumn {
  node: string;
  /** The resource's name, as in `orders` or `shop.customers`. */
  name: string;
  column: string;
  renamedTo?: string;
  /** The names of the resources that passed it on with `select *`, and so lose it too. */
  alsoGoneFrom: string[];
  breaks: Casualty[];
}

/** All that a check found. */
export interface CheckReport {
  findings: Finding[];
  /** How many models and snapshots were selected, and in how many every name could be looked up. */
  models: { selected: number; inFull: number };
  gaps: Gap[];
  /** Only with a state. */
  lostColumns?: LostColumn[];
  /** How many templates and queries the cache had no answer for. */
  work: { rendered: number; analysed: number };
}

export function findingIn(
  resource: Resource,
  kind: FindingKind,
  details: Omit<Finding, "kind" | "node" | "subject" | "calls"> & { calls?: CallFrame[] },
): Finding {
  const { unique_id: node } = resource;
  return { kind, node, subject: subjectOf(resource), ...details, calls: details.calls ?? [] };
}
