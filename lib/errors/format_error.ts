import { hiddenCharacterIn } from "./hidden_character.ts";
import type { Place } from "./place.ts";
import type { CallFrame, ErrorReport } from "./sluice_error.ts";

const EXCERPT_WIDTH = 160;
const CALLS_SHOWN = 12;

/** Returns `path:line:column`, as far as they are known. */
export function formatPlace({ path, line, column }: Place): string {
  return [path, line, line && column].filter(Boolean).join(":");
}

/** Lays an error out as text: where, what, and what to do next. */
export function formatError(report: ErrorReport, options: { trace?: boolean } = {}): string {
  const { kind, subject, place, message, hint, calls = [], others = [] } = report;
  const where = place && formatPlace(place);
  const context = subject && where ? `${subject} (${where})` : subject ?? where;
  const body = [
    message,
    ...place ? excerptLines(place) : [],
    ...callLines(calls),
    ...hint ? [hint] : [],
    ...options.trace && report.trace ? [report.trace] : [],
  ];
  const heading = context ? `${kind} Error in ${context}` : `${kind} Error`;
  const text = `${heading}\n${body.join("\n").replace(/^(?=.)/gm, "  ")}`;
  return [text, ...others.map((other) => formatError(other, options))].join("\n\n");
}

function excerptLines({ line, column, length = 1, excerpt }: Place): string[] {
  if (line === undefined || excerpt === undefined) return [];
  // A generated file can be one enormous line: show the part around the column.
  const from = Math.max(0, (column ?? 1) - EXCERPT_WIDTH + 20);
  const shown = excerpt.slice(from, from + EXCERPT_WIDTH).replaceAll("\t", " ");
  const gutter = ` ${line}`;
  const lines = [`${gutter} | ${shown}`];
  if (column !== undefined) {
    const indent = column - 1 - from;
    const marks = "^".repeat(Math.max(1, Math.min(length, shown.length - indent)));
    lines.push(`${" ".repeat(gutter.length)} | ${" ".repeat(Math.max(0, indent))}${marks}`);
  }
  const hidden = hiddenCharacterIn(shown);
  if (hidden) lines.push(`Column ${from + hidden.offset + 1} holds ${hidden.name}.`);
  return lines;
}

function callLines(calls: readonly CallFrame[]): string[] {
  const lines = calls.map(({ macro, place }) =>
    place ? `> in macro ${macro}, called at ${formatPlace(place)}` : `> in macro ${macro}`
  );
  const hidden = lines.length - CALLS_SHOWN;
  if (hidden > 1) lines.splice(CALLS_SHOWN - 3, hidden, `> ... ${hidden} more calls`);
  return lines;
}
