import type { Data } from "../python/mod.ts";

/** A column of a relation that exists. */
export interface DescribedColumn {
  name: string;
  type: string;
  /** Its name as SQL. */
  sql: string;
  /** SQL for its value as text. */
  asText: string;
}

/** A relation that exists. */
export interface DescribedRelation {
  /** Its name as SQL. */
  sql: string;
  columns: DescribedColumn[];
}

/** One row that differs. Values are by column name. A changed row has its key and what changed. */
export interface Example {
  change: "added" | "removed" | "changed";
  before: Record<string, Data> | null;
  after: Record<string, Data> | null;
}

/** How a relation differs from its counterpart. */
export interface RelationDiff {
  /** The columns that pair rows. Without any, whole rows are compared. */
  key: string[];
  columns: {
    added: { name: string; type: string }[];
    removed: { name: string; type: string }[];
    retyped: { name: string; before: string; after: string }[];
  };
  rows: {
    before: number;
    after: number;
    added: number;
    removed: number;
    changed: number;
    /** The rows of each side that were paired by their key. */
    paired: number;
    /** The rows of both sides whose key is null or repeated, which were compared whole. */
    unkeyed: number;
  };
  /** The columns that differ in paired rows. `share` is of all paired rows, from 0 to 1. */
  changes: { column: string; rows: number; share: number }[];
  examples: Example[];
}
