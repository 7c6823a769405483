import { type QueryPosition, SluiceError } from "../../errors/mod.ts";
import { originOf, type Span, type TextOrigin } from "../../jinja/mod.ts";
import { inOwnFile } from "../own_place.ts";
import { nodeScope, renderCode } from "./compile_node.ts";
import { beforeInjection } from "./inject_ctes.ts";
import type { Work } from "./work.ts";

/** A dotted name, or else one character. */
const TOKEN = /(?:(?:[\p{L}\p{N}_$]+|"[^"\n]*"|`[^`\n]*`)\.?)+|[^]?/uy;
const SHOWN_AROUND = 60;

/** Gives a database's error the place in the user's files that its position was rendered from. */
export function placeInTemplate(work: Work, thrown: unknown): unknown {
  if (!(thrown instanceof SluiceError)) return thrown;
  const { position, ...report } = thrown.report;
  if (position?.sql === undefined) return thrown;
  const { sql, quoted = "" } = position;
  const span = spanAt(sql, position);
  const found = span && originIn(work, sql, span);
  const { settings } = work.thread.project;
  const owner = work.node?.package_name ?? settings.projects.root.name;
  const origin = found && inOwnFile(found, owner, settings);
  if (!origin) return SluiceError.from(report);
  const { place, calls, isVerbatim } = origin;
  const rendered = isVerbatim ? "" : `\nIn the compiled SQL: ${lineAround(sql, span.start)}`;
  const message = report.message.replace(quoted, "") + rendered;
  return SluiceError.from({ ...report, message, place, calls });
}

function spanAt(sql: string, { line, column }: QueryPosition): Span | undefined {
  const lines = sql.split("\n", line);
  if (lines.length < line) return undefined;
  const before = Array.from(lines.pop()!).slice(0, column - 1).join("");
  const offset = lines.reduce((sum, { length }) => sum + length + 1, before.length);
  // "At end of input" points past the text.
  const start = /\S/.test(sql.slice(offset)) ? offset : Math.max(0, sql.trimEnd().length - 1);
  const token = new RegExp(TOKEN);
  token.lastIndex = start;
  return { start, end: start + token.exec(sql)![0].length };
}

function originIn(work: Work, sql: string, span: Span): TextOrigin | undefined {
  const { compiled, log } = work;
  const at = compiled?.ownCode === undefined ? -1 : sql.lastIndexOf(compiled.code, span.start);
  const part = at === -1 ? undefined : beforeInjection(compiled!, span.start - at);
  if (!part) return originOf(log, sql, span);
  const { id, code, offset } = part;
  if (id !== undefined && !log.outputs.some(({ text }) => text === code)) {
    if (renderEphemeral(work, id) !== code) return undefined;
  }
  return originOf(log, code, { start: offset, end: offset + span.end - span.start });
}

/** Another job rendered it, and that job's log is gone. */
function renderEphemeral(work: Work, id: string): string | undefined {
  if (work.node?.resource_type === "unit_test") return undefined;
  try {
    const { input } = work.thread.ask("ephemeral", { id });
    return renderCode(nodeScope(work, input), input.node);
  } catch (error) {
    if (error instanceof SluiceError) return undefined;
    throw error;
  }
}

function lineAround(sql: string, offset: number): string {
  const before = sql.slice(Math.max(0, offset - SHOWN_AROUND), offset).split("\n").at(-1)!;
  return (before + sql.slice(offset, offset + SHOWN_AROUND).split("\n")[0]).trim();
}
