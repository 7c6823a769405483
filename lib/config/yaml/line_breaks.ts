// YAML 1.1 also ends a line at U+0085, U+2028 and U+2029. The first is a line feed in every way.
// The other two end a line for the syntax, but stay in a value as they are and are never folded.
import { CHOMPING_MODE, getScalarValue, SCALAR_STYLE, type ScalarEvent } from "js-yaml";

const SEPARATOR = /[\u2028\u2029]/;
const BREAK = /\r\n?|[\n\u2028\u2029]/g;
const FLOW_GAP = /(?<![ \t])[ \t]*[\r\n\u2028\u2029][ \t\r\n\u2028\u2029]*/;
const DOUBLE_QUOTED_GAP = /\\[^\r\n\u2028\u2029]|\\?[ \t\r\n\u2028\u2029]+/;

/** Returns the text with line feeds for the breaks that js-yaml lacks. No offset changes. */
export function withLineFeeds(text: string): string {
  return text.replace(/\r?[\x85\u2028\u2029]/g, (found) => "\n".repeat(found.length));
}

/** Puts the separators of `original` back into a text that has a line feed for each of them. */
export function withSeparators(text: string, original: string): string | undefined {
  if (!SEPARATOR.test(original)) return undefined;
  const breaks = original.matchAll(/\r(?=[\x85\u2028\u2029])|[\n\x85\u2028\u2029]/g);
  return text.replaceAll("\n", () => breaks.next().value?.[0].match(SEPARATOR)?.[0] ?? "\n");
}

/** Returns the text of a scalar if it holds a separator. */
export function separatedScalar(text: string, event: ScalarEvent): string | undefined {
  const written = text.slice(event.valueStart, event.valueEnd);
  if (!SEPARATOR.test(written)) return undefined;
  const isBlock = event.style >= SCALAR_STYLE.LITERAL_BLOCK;
  return isBlock ? blockText(written, event) : flowText(written, event);
}

function breaksIn(gap: string): string {
  return gap.replace(/\r\n?/g, "\n").replace(/[\\ \t]/g, "");
}

function folded(breaks: string): string {
  return breaks[0] === "\n" ? breaks.slice(1) || " " : breaks;
}

function flowText(written: string, event: ScalarEvent): string {
  const read = (start: number, end: number): string =>
    getScalarValue(written, { ...event, valueStart: start, valueEnd: end, fast: false });
  const gaps = event.style === SCALAR_STYLE.DOUBLE_QUOTED ? DOUBLE_QUOTED_GAP : FLOW_GAP;
  let text = "";
  let at = 0;
  for (const { 0: gap, index } of written.matchAll(new RegExp(gaps, "g"))) {
    if (!SEPARATOR.test(gap)) continue;
    text += read(at, index) + (gap[0] === "\\" ? breaksIn(gap).slice(1) : folded(breaksIn(gap)));
    at = index + gap.length;
  }
  return text + read(at, written.length);
}

function blockText(written: string, { style, indent, chomping }: ScalarEvent): string {
  const ends = written.match(BREAK) ?? [];
  let text = "";
  let breaks = "";
  let mayFold = false;
  written.split(BREAK).forEach((line, at) => {
    const content = indent < 0 ? "" : line.slice(indent);
    if (content) {
      const folds = style === SCALAR_STYLE.FOLDED_BLOCK && !/^[ \t]/.test(content);
      text += (mayFold && folds ? folded(breaks) : breaks) + content;
      [breaks, mayFold] = ["", folds];
    }
    breaks += breaksIn(ends[at] ?? "");
  });
  if (chomping === CHOMPING_MODE.KEEP) return text + breaks;
  return text && chomping === CHOMPING_MODE.CLIP ? text + breaks.slice(0, 1) : text;
}
