import type { RelationDiff } from "../../diff/mod.ts";
import type { ErrorReport } from "../../errors/mod.ts";

/** What `diff` found for one node. `new` means that the state has no relation for it. */
export interface NodeDiff {
  unique_id: string;
  name: string;
  status: "same" | "different" | "new" | "error";
  /** The relations, as SQL. */
  before?: string;
  after?: string;
  diff?: RelationDiff;
  error?: ErrorReport;
}
