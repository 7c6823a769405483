// Light to import: the SQL parser is loaded when something is first traced.
export {
  type ColumnKind,
  columnLineage,
  type ColumnOrigin,
  type Lineage,
  lineageOf,
} from "./column_lineage.ts";
export { inheritColumnDocs } from "./inherit_docs.ts";
export type { ColumnRef } from "./trace.ts";
export {
  knownColumn,
  type ProjectTrace,
  type TraceOptions,
  traceProject,
} from "./trace_project.ts";
export { type ColumnTree, downstreamTree, hasUnknowns, upstreamTree } from "./column_tree.ts";
export { findColumn, noSuchResource } from "./find_column.ts";
export { formatTree } from "./format_tree.ts";
export { feeding, touchedBy } from "./reach.ts";
export { type Tabular, tabular, tabulars } from "./relations.ts";
