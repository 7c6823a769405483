// Some databases are handed a seed's file, and guess its quoting. They read a few cells otherwise
// than Python's `csv` does, and projects hold seeds that count on it.
import type { CsvRecord } from "./records.ts";

/** How many lines the guess is made from. */
const SAMPLE_LINES = 20_480;
const OPENS_SINGLE = /^ ?'/;
const SINGLE_QUOTED = /^ ?'((?:[^']|'')*)' *$/;
const QUOTED_AFTER_SPACE = /^ "((?:[^"]|"")*)" *$/;
const NULL_CELLS: ReadonlySet<string> = new Set(["", "null", "NULL", "Null"]);

/** Finds out whether a file quotes its cells with `'` alone. */
export class QuoteSniffer {
  #seen = false;
  #ruledOut = false;

  get singleQuotes(): boolean {
    return this.#seen && !this.#ruledOut;
  }

  add({ cells, line, quoted }: CsvRecord): void {
    if (this.#ruledOut || line > SAMPLE_LINES) return;
    this.#ruledOut = quoted;
    for (const cell of cells) {
      if (SINGLE_QUOTED.test(cell)) this.#seen = true;
      else if (OPENS_SINGLE.test(cell) || QUOTED_AFTER_SPACE.test(cell)) this.#ruledOut = true;
    }
  }
}

/** Returns a cell without the quotes that such a reader takes off. */
export function unquoted(cell: string, singleQuotes: boolean): string {
  const [pattern, quote] = singleQuotes ? [SINGLE_QUOTED, "'"] : [QUOTED_AFTER_SPACE, '"'];
  if (cell[0] !== " " && cell[0] !== quote) return cell;
  return pattern.exec(cell)?.[1].replaceAll(quote + quote, quote) ?? cell;
}

/** Returns a cell of a text column, in which spaces are a value. */
export function literalText(cell: string): string | null {
  return NULL_CELLS.has(cell) ? null : cell;
}
