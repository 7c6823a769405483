// Not csv-parse: it keeps the quotes of `"a" ,b` where Python drops them, and it is much slower.
import { refusal } from "./refusal.ts";

/** One record of a CSV file. A blank line has no cells. */
export interface CsvRecord {
  /** The line on which it starts. */
  line: number;
  cells: string[];
  /** Whether one of them is in quotes. */
  quoted: boolean;
}

/** The most characters in one record. A quote that is never closed must not fill the memory. */
const MAX_RECORD_LENGTH = 32_000_000;

const QUOTE = 34;

/**
 * Splits text into records as Python's `csv` does: a quote is special only at the start of a cell,
 * and whatever follows the closing quote belongs to the cell too. Lines end with "\n".
 */
export class RecordSplitter {
  /** The text of a record that has not ended yet. */
  #rest = "";
  #restLine = 1;
  /** A long record is tried again only when it has doubled, which keeps the work linear. */
  #retryAt = 0;

  constructor(private readonly delimiter: string) {}

  /** The line on which an unfinished record starts, if there is one. */
  get openLine(): number | undefined {
    return this.#rest === "" ? undefined : this.#restLine;
  }

  get openLength(): number {
    return this.#rest.length;
  }

  /** Returns the records that this piece of text completes. */
  push(piece: string): CsvRecord[] {
    this.#rest += piece;
    return this.#rest.length < this.#retryAt ? [] : this.#split();
  }

  /** Returns the last records. */
  end(): CsvRecord[] {
    if (this.#rest !== "" && !this.#rest.endsWith("\n")) this.#rest += "\n";
    return this.#split();
  }

  #split(): CsvRecord[] {
    const text = this.#rest;
    const records: CsvRecord[] = [];
    let start = 0;
    for (let record; (record = this.#recordAt(text, start)); start = record.end + 1) {
      records.push({ line: this.#restLine, cells: record.cells, quoted: record.quoted });
      this.#restLine += record.lines;
    }
    this.#rest = text.slice(start);
    this.#retryAt = 2 * this.#rest.length;
    return records;
  }

  #recordAt(
    text: string,
    start: number,
  ): { cells: string[]; quoted: boolean; end: number; lines: number } | undefined {
    const cells: string[] = [];
    const delimiter = this.delimiter.charCodeAt(0);
    let end = text.indexOf("\n", start);
    let lines = 1;
    let quoted = false;
    if (end === -1) return undefined;
    if (end === start) return { cells, quoted, end, lines };
    for (let at = start; at <= end; at++) {
      let cell = "";
      for (let doubled = false; text.charCodeAt(at) === QUOTE; doubled = true) {
        const close = text.indexOf('"', at + 1);
        if (close === -1) return undefined;
        cell += text.slice(doubled ? at : at + 1, close);
        at = close + 1;
        quoted = true;
        for (; end < close; lines++) {
          end = text.indexOf("\n", end + 1);
          if (end === -1) return undefined;
        }
      }
      const from = at;
      while (at < end && text.charCodeAt(at) !== delimiter) at++;
      cells.push(cell + text.slice(from, at));
    }
    return { cells, quoted, end, lines };
  }
}

/** Reads a file's records in batches. */
export async function* readRecords(
  path: string,
  pieces: AsyncIterable<string>,
  delimiter: string,
): AsyncIterable<CsvRecord[]> {
  const splitter = new RecordSplitter(delimiter);
  const fix = 'Close the quote. Inside a quoted cell, write a quote twice ("").';
  for await (const piece of pieces) {
    yield splitter.push(piece);
    if (splitter.openLength > 2 * MAX_RECORD_LENGTH) {
      const cause = `This row is longer than ${
        MAX_RECORD_LENGTH.toLocaleString("en-US")
      } characters`;
      throw refusal(path, splitter.openLine ?? 1, cause, "Look for a quote that is never closed.");
    }
  }
  yield splitter.end();
  if (splitter.openLine !== undefined) {
    throw refusal(path, splitter.openLine, "A quote in this row is never closed", fix);
  }
}
