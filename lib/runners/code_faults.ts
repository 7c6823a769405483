import type { ErrorReport } from "../errors/mod.ts";
import { placeOf } from "../jinja/mod.ts";
import type { Resource } from "../manifest/mod.ts";

const NO_SQL = /--.*|\/\*[^]*?(?:\*\/|$)|\{#[^]*?(?:#\}|$)|\{\{-?\s*config\([^]*?(?:\}\}|$)/g;

/** Names a fault in the file at `path` for which a database gives only a puzzling syntax error. */
export function explainCodeFault(
  report: ErrorReport,
  resource: Resource,
  path: string,
): ErrorReport {
  const { resource_type: type } = resource;
  if (report.kind !== "Database") return report;
  if (type !== "model" && type !== "test" && type !== "snapshot") return report;
  const text = resource.raw_code;
  const start = text.indexOf("\0");
  if (start !== -1) {
    return {
      ...report,
      message:
        `The SQL holds a NUL character, which a database takes for its end\n${report.message}`,
      place: placeOf({ path, text, ...resource._start }, { start, end: start + 1 }),
      hint: "Remove the character, and save the file as UTF-8.",
    };
  }
  if (text.replace(NO_SQL, "").trim() !== "") return report;
  const hint = `Write a select statement in it, or disable or delete the ${type}.`;
  return { ...report, message: `The file holds no query\n${report.message}`, hint };
}
