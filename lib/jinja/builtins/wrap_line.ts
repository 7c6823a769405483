import { textLength } from "../../python/mod.ts";

/** How `wrapLine` may break. */
export interface WrapOptions {
  width: number;
  /** Whether a word longer than a line is cut. */
  breakWords: boolean;
  /** Whether a line may end after a hyphen inside a word. */
  breakHyphens: boolean;
}

// After a hyphen with letters on both sides, and on either side of a dash written as "--".
const HYPHEN_BREAKS = new RegExp(
  [
    String.raw`(?<=(?:[\p{L}_]{2}|[\p{L}_]-[\p{L}_])-)(?=[\p{L}_]-?[\p{L}_])`,
    String.raw`(?<=[\p{L}\p{N}_!"'&.,?])(?=-{2,}[\p{L}\p{N}_])`,
    String.raw`(?=[\p{L}\p{N}_])(?<=[\p{L}\p{N}_!"'&.,?]-{2,})`,
  ].join("|"),
  "u",
);

/** A word, a part of a hyphenated word or a run of spaces, as positions in code points. */
interface Run {
  from: number;
  to: number;
}

/** Returns, for each character, the run that it lies in. A line may end wherever a run does. */
function runsByPosition(text: string, breakHyphens: boolean): Run[] {
  const runs: Run[] = [];
  for (const word of text.split(/([\t-\r ]+)/)) {
    for (const part of breakHyphens ? word.split(HYPHEN_BREAKS) : [word]) {
      const run = { from: runs.length, to: runs.length + textLength(part) };
      while (runs.length < run.to) runs.push(run);
    }
  }
  return runs;
}

/**
 * Breaks one line of text into lines, for `wordwrap`. Each is a slice of the text, whose end is
 * decided by the run that crosses the right margin.
 */
export function wrapLine(text: string, { width, breakWords, breakHyphens }: WrapOptions): string[] {
  const characters = Array.from(text);
  const runs = runsByPosition(text, breakHyphens);
  const slice = (from: number, to: number): string => characters.slice(from, to).join("");
  const isBlank = (from: number, to: number): boolean => slice(from, to).trim() === "";

  /** Returns the last run of the line that begins at `start`, or as much of it as the line takes. */
  function lastRun(start: number): Run {
    const margin = start + width;
    if (margin >= runs.length) return runs[runs.length - 1];
    const { to } = runs[margin];
    const from = Math.max(start, runs[margin].from);
    if (breakWords && to - from > width) {
      const toHyphen = breakHyphens ? /^-*[^-].*-/s.exec(slice(from, margin)) : null;
      return { from, to: toHyphen ? from + textLength(toHyphen[0]) : margin };
    }
    return runs[from === start ? start : from - 1];
  }

  const lines: string[] = [];
  for (let start = 0; start < runs.length;) {
    const indented = lines.length > 0 && characters[start].trim() === "";
    if (indented && isBlank(start, runs[start].to)) start = runs[start].to;
    const last = lastRun(start);
    const from = Math.max(start, last.from);
    const line = slice(start, isBlank(from, last.to) ? from : last.to);
    if (line !== "") lines.push(line);
    start = last.to;
  }
  return lines;
}
