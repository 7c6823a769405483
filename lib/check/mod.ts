export { type CheckOptions, checkProject } from "./check_project.ts";
export { columnsAt, type Cursor } from "./columns_at.ts";
export type { CheckReport, Finding } from "./finding.ts";
export { formatReport } from "./format_report.ts";
export { AnalysisCache } from "../lineage/mod.ts";
