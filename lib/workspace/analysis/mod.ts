// The one analysis of a project's SQL, behind lineage, `check` and the editor's columns.
export { Analysis } from "./analysis.ts";
export { openAnalysisCache, saveAnalysisCache } from "./cache_file.ts";
export type { Rendering } from "./project_sql.ts";
