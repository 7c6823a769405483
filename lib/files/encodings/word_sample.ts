const SAMPLE_BYTES = 64 * 1024;

/**
 * Collects the different words of a file that hold a byte beyond ASCII. Only they tell one
 * encoding from another, and a word that is repeated tells nothing more.
 */
export class WordSample {
  readonly #words = new Map<string, Uint8Array>();
  #size = 0;
  #word: number[] = [];
  #isAscii = true;

  add(chunk: Uint8Array): void {
    for (let at = 0; at < chunk.length && this.#size < SAMPLE_BYTES; at++) {
      const byte = chunk[at];
      // In East Asian code pages, a character's second byte can be any from "@" on.
      if (byte < 0x40) this.#endWord();
      else if (this.#word.length < SAMPLE_BYTES) {
        this.#word.push(byte);
        if (byte >= 0x80) this.#isAscii = false;
      }
    }
  }

  finish(): Uint8Array[] {
    this.#endWord();
    return [...this.#words.values()];
  }

  #endWord(): void {
    const key = this.#isAscii ? undefined : this.#word.join();
    if (key !== undefined && !this.#words.has(key)) {
      this.#words.set(key, Uint8Array.from(this.#word));
      this.#size += this.#word.length;
    }
    this.#word.length = 0;
    this.#isAscii = true;
  }
}
