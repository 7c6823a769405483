import type { Export, SavedQuery } from "../../manifest/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import {
  baseOf,
  descriptionOf,
  type Entry,
  entryError,
  filterOf,
  lowered,
  type Written,
  type WrittenFilter,
} from "./entry.ts";

type WrittenQuery = Written<SavedQuery, {
  name: string;
  query_params: Written<SavedQuery["query_params"], { where?: WrittenFilter }>;
  exports?: { name: string; config?: DataRecord }[];
  tags?: string | string[];
}>;

export function buildSavedQuery(entry: Entry, written: WrittenQuery): SavedQuery {
  const base = baseOf(entry, "saved_queries", written);
  const { export_as = null, schema = null, cache } = base.config;
  const config = {
    ...base.config,
    export_as: typeof export_as === "string" ? lowered(export_as) : null,
    schema,
    cache: { enabled: false, ...cache as DataRecord },
  };
  const params = written.query_params;
  const tags = [written.tags ?? [], base.config.tags ?? []].flat() as string[];
  return {
    ...base,
    resource_type: "saved_query",
    config,
    query_params: {
      metrics: params.metrics ?? [],
      group_by: params.group_by ?? [],
      where: filterOf(params.where),
      order_by: params.order_by ?? [],
      limit: params.limit ?? null,
    },
    exports: (written.exports ?? []).map(({ name, config: own }, index): Export => {
      const merged = { export_as: config.export_as, schema, ...own } as Record<
        string,
        string | null
      >;
      if (!merged.export_as) {
        const hint = "Set it to table or view, on the export or on its saved query.";
        throw entryError(entry, ["exports", index], `The export "${name}" needs export_as`, hint);
      }
      return {
        name,
        config: {
          export_as: lowered(merged.export_as as "table" | "view"),
          schema_name: merged.schema_name ?? merged.schema,
          alias: merged.alias ?? null,
          database: merged.database ?? null,
        },
        unrendered_config: own ?? {},
      };
    }),
    description: descriptionOf(entry, written),
    label: written.label ?? null,
    tags: [...new Set(tags)].sort(),
  };
}
