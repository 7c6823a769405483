import type { Site, Source } from "../source.ts";

/** One macro call, with the calls that led to it. */
export interface Call {
  macro: string;
  site?: Site;
  outer?: Call;
}

/** What one stretch of text or one `{{ }}` added to an output. */
export interface Write {
  text: string;
  site: Site;
  /** The number of the latest output that was complete at the time. */
  after: number;
}

/** The text of a template, a macro or a `set` block, and the writes that it is made of. */
export interface Output {
  number: number;
  text: string;
  writes: Write[];
  call?: Call;
}

/** Past these, the log forgets: a position is worth less than the memory. */
const MOST_WRITES = 200_000;
const MOST_CHARACTERS = 16_000_000;

/** Notes what renders write, so that a position in their text can be traced back if need be. */
export class OutputLog {
  /** Oldest first. */
  outputs: Output[] = [];
  /** The macro that is running. */
  call: Call | undefined;
  #count = 0;
  #writes = 0;
  #characters = 0;

  add(writes: Write[], text: string, site: Site): void {
    if (writes.length < MOST_WRITES) writes.push({ text, site, after: this.#count });
  }

  /** Notes text that is used as it stands, without being rendered. */
  addVerbatim(source: Source): void {
    const { text } = source;
    const span = { start: 0, end: text.length };
    this.close([{ text, site: { source, span }, after: 0 }], text);
  }

  close(writes: Write[], text: string): void {
    this.#writes += writes.length;
    this.#characters += text.length;
    if (this.#writes > MOST_WRITES || this.#characters > MOST_CHARACTERS) {
      this.outputs = [];
      this.#writes = this.#characters = 0;
    }
    this.outputs.push({ number: ++this.#count, text, writes, call: this.call });
  }
}
