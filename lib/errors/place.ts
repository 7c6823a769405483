/** A position in one of the user's files. Lines and columns count from 1. */
export interface Place {
  /** Relative to the root project wherever the file lies inside it. */
  path: string;
  /** Absent when the whole file is meant. */
  line?: number;
  /** Absent when the whole line is meant. */
  column?: number;
  /** How many characters to underline. */
  length?: number;
  /** The text of the line. Leave it out for files that hold secrets. */
  excerpt?: string;
}

/** Returns the place of the character at `offset` in `text`, which is the content of `path`. */
export function placeAt(path: string, text: string, offset: number, length = 1): Place {
  let line = 1;
  let start = 0;
  for (let at = text.indexOf("\n"); at !== -1 && at < offset; at = text.indexOf("\n", start)) {
    line++;
    start = at + 1;
  }
  const end = text.indexOf("\n", start);
  const excerpt = text.slice(start, end === -1 ? undefined : end).replace(/\r$/, "");
  return { path, line, column: offset - start + 1, length, excerpt };
}
