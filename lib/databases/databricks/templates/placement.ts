import { type AdapterHost, ask } from "../../../adapters/template/mod.ts";
import type { DataRecord } from "../../../python/mod.ts";
import { readQueryTags } from "../query_tags.ts";

/** Where a node's statements run, and what the query history files them under. */
export type Placement = { compute: string | null; tags: Record<string, string> };

/** Builds a node on the warehouse that its `databricks_compute` names, under its `query_tags`. */
export function withPlacement<Result>(
  host: AdapterHost,
  { databricks_compute: compute, query_tags: tags }: DataRecord,
  build: () => Result,
): Result {
  if (compute || tags) {
    const message: Placement = {
      compute: compute ? String(compute) : null,
      tags: readQueryTags(tags ? String(tags) : null),
    };
    ask(host, "driver", { message });
  }
  return build();
}
