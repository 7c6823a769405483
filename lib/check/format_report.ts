import { relative, resolve } from "node:path";
import { formatError, formatPlace } from "../errors/mod.ts";
import type { Casualty, CheckReport, Finding, LostColumn } from "./finding.ts";

/** How a report is laid out. */
export interface Layout {
  /** Says why each model that was not checked in full was not. */
  verbose: boolean;
  projectRoot: string;
  /** The folder that GitHub's paths start from. */
  repositoryRoot: string;
}

const FORMATS: Record<string, (report: CheckReport, layout: Layout) => string> = {
  text: (report, layout) =>
    [...report.findings.map(findingText), ...closingOf(report, layout)].join("\n\n"),
  json: (report) => JSON.stringify(report, null, 2),
  github: (report, layout) =>
    [
      ...report.findings.map((finding) => annotationOf(finding, layout)),
      ...(report.lostColumns ?? []).map((lost) =>
        `::notice title=Lost column::${escaped(lostText(lost))}`
      ),
      // Only a line that starts with "::" is a command, and names can hold anything.
      ...closingOf({ ...report, lostColumns: [] }, layout).map((text) =>
        text.replaceAll("::", ": :")
      ),
    ].join("\n"),
};

const HOW: Record<Casualty["how"], string> = {
  names: "breaks",
  "may read": "may break",
  downstream: "breaks, further down,",
};

/** Writes a report as `text`, `json` or `github`. */
export function formatReport(report: CheckReport, format: string, layout: Layout): string {
  return FORMATS[format](report, layout);
}

function findingText(finding: Finding): string {
  return formatError({ ...finding, kind: "Check" });
}

function closingOf(report: CheckReport, { verbose }: Layout): string[] {
  const { findings, models: { selected, inFull }, gaps, lostColumns = [], work } = report;
  const gapLines = gaps.map(({ subject, reasons }) => `  ${subject}: ${reasons.join("; ")}`);
  const summary =
    `${findings.length === 0 ? "No findings" : counted(findings.length, "finding")}. ` +
    `${inFull} of ${counted(selected, "model")} checked in full` +
    (gaps.length === 0 || verbose ? "." : "; --verbose says why the others were not.");
  const effort = `Rendered ${counted(work.rendered, "template")} and analysed ` +
    `${counted(work.analysed, "query", "queries")}; the cache had the rest.`;
  return [
    ...lostColumns.map(lostText),
    ...verbose && gaps.length > 0 ? [["Not checked in full:", ...gapLines].join("\n")] : [],
    verbose ? `${effort}\n${summary}` : summary,
  ];
}

function lostText({ name, column, renamedTo, alsoGoneFrom, breaks }: LostColumn): string {
  const fate = renamedTo === undefined ? "was removed" : `was renamed to ${renamedTo}`;
  return [
    `Column ${name}.${column} ${fate}`,
    ...alsoGoneFrom.length > 0 ? [`  It is also gone from ${alsoGoneFrom.join(", ")}`] : [],
    ...breaks.map(({ subject, how }) => `  This ${HOW[how]} ${subject}`),
    ...breaks.length === 0 ? ["  Nothing in the project breaks"] : [],
  ].join("\n");
}

function annotationOf({ subject, message, hint, place, calls }: Finding, layout: Layout): string {
  const { path, line, column, length = 1 } = place;
  const file = relative(layout.repositoryRoot, resolve(layout.projectRoot, path)).replaceAll(
    "\\",
    "/",
  );
  const properties = Object.entries({
    file,
    line,
    col: column,
    endColumn: column && column + length,
    title: subject,
  })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${escaped(String(value), /[%\r\n:,]/g)}`);
  const called = calls.flatMap(({ macro, place }) =>
    place ? `In macro ${macro}, called at ${formatPlace(place)}` : []
  );
  return `::error ${properties.join(",")}::${
    escaped([message, ...called, ...hint ? [hint] : []].join("\n"))
  }`;
}

function escaped(text: string, signs = /[%\r\n]/g): string {
  return text.replace(signs, (sign) => encodeURIComponent(sign));
}

function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}
