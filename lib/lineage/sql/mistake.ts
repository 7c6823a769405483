import type { Span } from "../../jinja/mod.ts";

/** What can be wrong with a query. */
export type MistakeKind =
  | "syntax"
  | "unknown-column"
  | "ambiguous-column"
  | "unknown-alias"
  | "repeated-column"
  | "union-width";

/** Something in a query that the database is sure to refuse. */
export interface Mistake {
  kind: MistakeKind;
  message: string;
  hint?: string;
  /** In the query's text. */
  span: Span;
  /** The name that is unknown. */
  name?: string;
  /** The name that it is probably a misspelling of. */
  meant?: string;
}

/** Why a part of a query could not be verified. */
export interface Doubt {
  /** As in `"id" could not be looked up`. */
  reason: string;
  /** The column that may or may not exist. */
  name?: string;
  /** The dotted name, in lower case, of a table that is none of the query's inputs. */
  table?: string;
}
