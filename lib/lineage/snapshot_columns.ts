import type { SnapshotNode } from "../manifest/mod.ts";
import { columnIn, type Shape, sideBySide, wholeRow } from "./shape.ts";
import { derivedFrom, type Trace, UNKNOWN } from "./trace.ts";

const META_COLUMNS = ["dbt_scd_id", "dbt_updated_at", "dbt_valid_from", "dbt_valid_to"];

/** Adds a snapshot's own columns to its query's. `versions` is what makes it start a new row. */
export function withSnapshotColumns(
  { config }: SnapshotNode,
  query: Shape,
): { shape: Shape; versions: Trace } {
  const traceOf = (setting: unknown): Trace =>
    derivedFrom(
      [setting ?? []].flat().map((name) =>
        /^\w+$/.test(String(name)) && columnIn(query, String(name))?.trace || UNKNOWN
      ),
    );
  const checked = config.check_cols === "all" ? wholeRow(query) : traceOf(config.check_cols);
  const versions = derivedFrom([traceOf(config.unique_key), traceOf(config.updated_at), checked]);
  const renamed = (config.snapshot_meta_column_names ?? {}) as Record<string, string | null>;
  const fields = [
    ...META_COLUMNS,
    ...config.hard_deletes === "new_record" ? ["dbt_is_deleted"] : [],
  ]
    .map((name) => ({ name: renamed[name] ?? name, trace: versions }));
  return { shape: sideBySide([query, { fields, unlisted: [] }]), versions };
}
