export { type CheckOptions, checkProject } from "./check_project.ts";
export { CheckMemory } from "./check_memory.ts";
export type { CheckReport, Finding } from "./finding.ts";
export { formatReport } from "./format_report.ts";
export { type ColumnFacts, ProjectColumns } from "./project_columns.ts";
export { AnalysisCache } from "../lineage/mod.ts";
