import { type Diagnostic, DiagnosticSeverity, type Range } from "vscode-languageserver";
import type { Finding as CheckFinding } from "../check/mod.ts";
import { type CallFrame, type ErrorReport, type Place, reportOf } from "../errors/mod.ts";
import { explainRefusal } from "../permissions/mod.ts";

/** One error or warning. */
export interface Finding {
  isError: boolean;
  /** An error's kind, or a warning's name. */
  code: string;
  message: string;
  place?: Place;
  calls: CallFrame[];
}

/** Where a finding that has no file is shown. */
const PROJECT_FILE = "dbt_project.yml";

/** Returns each problem of an error, placed in a file of the user's. */
export function findingsOf(thrown: unknown): Finding[] {
  const flatten = (
    { kind, message, hint, place, calls = [], others = [] }: ErrorReport,
  ): Finding[] => [
    {
      isError: true,
      code: kind,
      message: hint ? `${message}\n${hint}` : message,
      place: [place, ...calls.map((call) => call.place)].find(isInFile),
      calls: calls.filter((call) => isInFile(call.place)),
    },
    ...others.flatMap(flatten),
  ];
  return flatten(explainRefusal(reportOf(thrown)));
}

/** Returns a finding of `check`. One in a macro is also shown where the resource calls that. */
export function fromCheck({ kind, message, hint, place, ...rest }: CheckFinding): Finding[] {
  const calls = rest.calls.filter((call) => isInFile(call.place));
  const text = hint ? `${message}\n${hint}` : message;
  // Stale documentation fails no build.
  const finding = {
    isError: kind !== "documented-column",
    code: kind,
    message: text,
    place,
    calls,
  };
  const outermost = calls.at(-1);
  if (!outermost || outermost.place!.path === place.path) return [finding];
  const atCall = { place: outermost.place, message: `In ${outermost.macro}: ${text}`, calls: [] };
  return [finding, { ...finding, ...atCall }];
}

/** Built-in macros and ad-hoc SQL have paths in angle brackets. */
function isInFile(place: Pick<Place, "path"> | undefined): boolean {
  return place !== undefined && !place.path.startsWith("<");
}

/** Returns the diagnostics of each file, by URI, without repeats. */
export function diagnosticsByUri(
  findings: readonly Finding[],
  uriOf: (path: string) => string,
): Map<string, Diagnostic[]> {
  const files = new Map<string, Map<string, Diagnostic>>();
  for (const { isError, code, message, place, calls } of findings) {
    const own = isInFile(place) ? place! : { path: PROJECT_FILE };
    const range = rangeOf(own);
    const relatedInformation = calls.map(({ macro, place }) => ({
      location: { uri: uriOf(place!.path), range: rangeOf(place!) },
      message: `${macro} is called here`,
    }));
    files.getOrInsertComputed(uriOf(own.path), () => new Map()).set(
      JSON.stringify([range, message]),
      {
        range,
        severity: isError ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
        code,
        source: "sluice",
        message,
        ...calls.length > 0 && { relatedInformation },
      },
    );
  }
  return new Map(Array.from(files, ([uri, found]) => [uri, [...found.values()]]));
}

/** Without a length, a place reaches to the end of its line. */
export function rangeOf(
  { line = 1, column = 1, length, excerpt = "" }: Omit<Place, "path">,
): Range {
  const start = { line: line - 1, character: column - 1 };
  const end = length === undefined ? excerpt.length : start.character + length;
  return { start, end: { line: start.line, character: Math.max(start.character, end) } };
}
