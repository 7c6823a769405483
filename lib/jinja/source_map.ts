import type { CallFrame, Place } from "../errors/mod.ts";
import type { Call, Output, OutputLog, Write } from "./runtime/output_log.ts";
import { placeOf, type Site, type Source, type Span, textOf } from "./source.ts";
import type { Node } from "./syntax/ast.ts";
import { parseTemplate } from "./syntax/parse_template.ts";
import { walk } from "./syntax/walk.ts";

/** Where a piece of rendered text is written. */
export interface TextOrigin {
  place: Place;
  /** The calls that led there, innermost first. */
  calls: CallFrame[];
  /** The place holds that very text, and not an expression that made it. */
  isVerbatim: boolean;
}

/** A stretch of a rendered text. */
interface Stretch extends Span {
  text: string;
}

/**
 * Returns where a span of `text` is written, if `text` holds or is something that the log saw
 * rendered. Values carry no marks, so that logging cannot change a render: text is recognised again
 * wherever it was passed on whole, trimmed or indented.
 */
export function originOf(log: OutputLog, text: string, span: Span): TextOrigin | undefined {
  return inOutputs(log, { text, ...span }, Infinity);
}

function inOutputs(log: OutputLog, stretch: Stretch, latest: number): TextOrigin | undefined {
  const outputs = log.outputs.filter(({ number }) => number <= latest).reverse();
  for (const offsetIn of [offsetInWhole, offsetInLine]) {
    for (const output of outputs) {
      const start = offsetIn(output.text, stretch);
      if (start !== undefined) return inOutput(log, output, start, stretch.end - stretch.start);
    }
  }
  return undefined;
}

/** Finds a stretch in `part`, if all of that lies around the stretch. */
function offsetInWhole(part: string, { text, start }: Stretch): number | undefined {
  const trimmed = part.trim();
  const at = trimmed ? text.lastIndexOf(trimmed, start) : -1;
  if (at === -1 || at + trimmed.length < wordEnd(text, start)) return undefined;
  return start - at + part.length - part.trimStart().length;
}

/** Finds a stretch in `part` by its line, which outlasts `indent` and changes elsewhere. */
function offsetInLine(part: string, { text, start }: Stretch): number | undefined {
  const lines = (whole: string): RegExpExecArray[] => [...whole.matchAll(/\S(?:.*\S)?/g)];
  const ours = lines(text);
  const own = ours.findLast(({ index }) => index <= start);
  if (!own || ours.length < 2) return undefined;
  const [alike, theirs] = [ours, lines(part)].map((all) => all.filter(([it]) => it === own[0]));
  if (alike.length !== theirs.length) return undefined;
  return theirs[alike.indexOf(own)].index + start - own.index;
}

function wordEnd(text: string, start: number): number {
  return start + Math.max(1, /^[\p{L}\p{N}_]*/u.exec(text.slice(start, start + 256))![0].length);
}

function inOutput(
  log: OutputLog,
  { writes, call }: Output,
  offset: number,
  length: number,
): TextOrigin | undefined {
  let start = offset;
  for (const write of writes) {
    const { text } = write;
    if (start < text.length) {
      return inWrite(log, write, call, { text, start, end: Math.min(text.length, start + length) });
    }
    start -= text.length;
  }
  return undefined;
}

function inWrite(log: OutputLog, write: Write, call: Call | undefined, at: Stretch): TextOrigin {
  const { source, span } = write.site;
  const origin = (site: Site, from: Call | undefined, isVerbatim: boolean): TextOrigin => ({
    place: placeOf(site.source, site.span),
    calls: framesOf(from),
    isVerbatim,
  });
  if (!("kind" in span) || span.kind === "text") {
    const written = textOf(source, span);
    const [start, end] = [at.start, at.end]
      .map((offset) =>
        span.start + (written === at.text ? offset : beforeNormalizing(written, offset))
      );
    return origin({ source, span: { start, end } }, call, true);
  }
  const sites: [Site, Call | undefined][] = [[write.site, call]];
  for (let each = call; each?.site; each = each.outer) sites.push([each.site, each]);
  const inLiteral = (nodesAt: (site: Site) => readonly Node[]): TextOrigin | undefined => {
    for (const [site, from] of sites) {
      const found = literalHolding(site.source, nodesAt(site), at);
      if (found) return origin({ source: site.source, span: found }, from, true);
    }
    return undefined;
  };
  return inOutputs(log, at, write.after) ?? inLiteral(({ span }) => [span as Node]) ??
    inLiteral(valuesBefore) ?? origin(write.site, call, false);
}

/** Rendering turns each CRLF into one character. */
function beforeNormalizing(written: string, offset: number): number {
  let at = 0;
  for (let left = offset; left > 0; left--) at += written.startsWith("\r\n", at) ? 2 : 1;
  return at;
}

/** Returns the expressions that give variables their values ahead of a site, the nearest first. */
function valuesBefore({ source, span }: Site): Node[] {
  const values: Node[] = [];
  walk(parseTemplate(source), (node) => {
    if (node.start >= span.start) return false;
    if (node.kind === "set" || node.kind === "do") values.push(node.value);
    if (node.kind === "for") values.push(node.iterable);
    if (node.kind === "with") values.push(...node.bindings.map(({ value }) => value));
    if (node.kind === "macro") values.push(...node.parameters.flatMap((it) => it.default ?? []));
  });
  return values.reverse();
}

/** Finds a stretch in the longest string literal that lies whole around it. */
function literalHolding(source: Source, nodes: readonly Node[], at: Stretch): Span | undefined {
  let best: Span | undefined;
  let bestLength = 0;
  walk(nodes, (node) => {
    if (node.kind !== "literal" || typeof node.value !== "string") return;
    const { value } = node;
    const offset = offsetInWhole(value.toLowerCase(), { ...at, text: at.text.toLowerCase() });
    if (offset === undefined || value.length <= bestLength) return;
    bestLength = value.length;
    const written = textOf(source, node).slice(1, -1);
    const [start, end] = [offset, Math.min(value.length, offset + at.end - at.start)]
      .map((it) => node.start + 1 + beforeNormalizing(written, it));
    // Escapes shift what follows them.
    best = written.replaceAll("\r\n", "\n") === value ? { start, end } : node;
  });
  return best;
}

function framesOf(innermost: Call | undefined): CallFrame[] {
  const frames: CallFrame[] = [];
  for (let call = innermost; call; call = call.outer) {
    const { macro, site } = call;
    frames.push({ macro, place: site && placeOf(site.source, site.span) });
  }
  return frames;
}
