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
  return placesIn(path, text)(offset, length);
}

/** Returns a `placeAt` for many places in one text. It finds the lines once, when first asked. */
export function placesIn(path: string, text: string): (offset: number, length?: number) => Place {
  let starts: number[] | undefined;
  return (offset, length = 1) => {
    starts ??= lineStarts(text);
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    const end = (starts[low + 1] ?? text.length + 1) - 1;
    const excerpt = text.slice(starts[low], text[end - 1] === "\r" ? end - 1 : end);
    return { path, line: low + 1, column: offset - starts[low] + 1, length, excerpt };
  };
}

function lineStarts(text: string): number[] {
  const starts = [0];
  for (let at = text.indexOf("\n"); at !== -1; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  return starts;
}
