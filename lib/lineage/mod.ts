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
  type NodeTrace,
  type ProjectTrace,
  type TraceOptions,
  traceProject,
} from "./trace_project.ts";
export { type ColumnTree, downstreamTree, hasUnknowns, upstreamTree } from "./column_tree.ts";
export { findColumn, noSuchResource } from "./find_column.ts";
export { formatTree } from "./format_tree.ts";
export { feeding, touchedBy } from "./reach.ts";
export { byRelationName, parentsOf, type Tabular, tabular, tabulars } from "./relations.ts";
export { ANALYSIS_CACHE_FILE, AnalysisCache, digestOf } from "./analysis_cache.ts";
export { headerOf, type Query, QueryAnalyser } from "./query_analyser.ts";
export { Memory } from "./memory.ts";
export { TraceMemory } from "./trace_memory.ts";
export {
  columnIn,
  type Field,
  fieldNamed,
  isFullyNamed,
  lacks,
  type Naming,
  sameName,
  type Shape,
} from "./shape.ts";
export type { QueryAnalysis } from "./sql/analyse_query.ts";
export type { Doubt, Mistake, MistakeKind } from "./sql/mistake.ts";
export { type VisibleColumn, visibleColumns } from "./sql/visible_columns.ts";
export { hintAmong } from "./sql/review.ts";
