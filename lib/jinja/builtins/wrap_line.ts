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

function isBlank(piece: string[] | undefined): boolean {
  return piece !== undefined && piece.join("").trim() === "";
}

/** Breaks one line of text into lines, at the places where Python's `textwrap` does. */
export function wrapLine(text: string, options: WrapOptions): string[] {
  const { width, breakWords, breakHyphens } = options;
  const pending = text.split(/([\t\n\v\f\r ]+)/)
    .flatMap((word) => breakHyphens ? word.split(HYPHEN_BREAKS) : word)
    .filter(Boolean).map((piece) => Array.from(piece)).reverse();
  const lines: string[] = [];
  while (pending.length > 0) {
    if (lines.length > 0 && isBlank(pending.at(-1))) pending.pop();
    const line: string[][] = [];
    let room = width;
    while (pending.length > 0 && pending.at(-1)!.length <= room) {
      room -= pending.at(-1)!.length;
      line.push(pending.pop()!);
    }
    const next = pending.at(-1);
    if (next && next.length > width) {
      if (breakWords) line.push(next.splice(0, cutPoint(next, room, breakHyphens)));
      else if (line.length === 0) line.push(pending.pop()!);
    }
    if (isBlank(line.at(-1))) line.pop();
    if (line.length > 0) lines.push(line.flat().join(""));
  }
  return lines;
}

function cutPoint(word: string[], room: number, breakHyphens: boolean): number {
  const hyphen = breakHyphens ? word.slice(0, room).lastIndexOf("-") : -1;
  const followsText = word.slice(0, Math.max(0, hyphen)).some((character) => character !== "-");
  return followsText ? hyphen + 1 : room;
}
