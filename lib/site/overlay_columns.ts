import type { ColumnConstraint, ColumnInfo, ModelConstraint } from "../manifest/mod.ts";
import { type DataRecord, untag } from "../python/mod.ts";
import { type CatalogTable, columnsOf } from "./catalog.ts";
import type { ColumnOrigin, SiteColumn } from "./site_data.ts";

/** All that is known of one resource's columns. */
export interface ColumnSources {
  documented: Record<string, ColumnInfo>;
  constraints?: readonly ModelConstraint[];
  table?: CatalogTable;
  origins?: Record<string, ColumnOrigin>;
}

/** Returns the database's columns in its order, overlaid with the documented ones. */
export function overlayColumns(
  { documented, constraints = [], table, origins = {} }: ColumnSources,
): SiteColumn[] {
  const columns: SiteColumn[] = [];
  const exact = new Map<string, SiteColumn>();
  const folded = new Map<string, SiteColumn>();
  const find = (name: string) => exact.get(name) ?? folded.get(fold(name));
  function add(column: SiteColumn): SiteColumn {
    columns.push(column);
    exact.set(column.name, column);
    if (!folded.has(fold(column.name))) folded.set(fold(column.name), column);
    return column;
  }

  for (const { name, type, comment } of table ? columnsOf(table) : []) {
    add({ name, type, description: comment || undefined });
  }
  for (const [name, { kind, sources }] of Object.entries(origins)) {
    // With a catalog, a column that only the SQL has is one that has not been built yet.
    (find(name) ?? add({ name, missing: table && true })).origin = { kind, sources };
  }
  for (const info of Object.values(documented)) {
    const column = find(info.name) ?? add({ name: info.name, missing: table && true });
    column.type ??= info.data_type ?? undefined;
    if (info.description) column.description = info.description;
    if (info.tags.length > 0) column.tags = info.tags;
    if (info.constraints.length > 0) column.constraints = info.constraints.map(constraintText);
    if (Object.keys(info.meta).length > 0) column.meta = untag(info.meta) as DataRecord;
  }
  for (const constraint of constraints) {
    for (const column of constraint.columns.flatMap((name) => find(name) ?? [])) {
      column.constraints = [...column.constraints ?? [], constraintText(constraint)];
    }
  }
  return columns;
}

/** Names a constraint, as in "check (amount > 0)". */
export function constraintText({ type, expression, to }: ColumnConstraint): string {
  const detail = expression ?? to;
  return type.replace("_", " ") + (detail ? ` (${detail})` : "");
}

function fold(name: string): string {
  return name.replace(/^(["`])(.*)\1$/s, "$2").toLowerCase();
}
