import { dirname } from "node:path";
import { renameFile } from "../../files/mod.ts";

const BACKUPS = 5;
const BUFFER_LENGTH = 64 * 1024;
const FLUSH_MS = 250;

/** A buffered log file that moves aside to `.1` … `.5` when it is full. */
export class LogFile {
  readonly #encoder = new TextEncoder();
  #file: Deno.FsFile | undefined;
  #size = 0;
  #pending = "";
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** `onFailure` is called at most once, and nothing is written after it. */
  constructor(
    private readonly path: string,
    private readonly maxBytes: number,
    private readonly onFailure: (error: unknown) => void,
  ) {
    this.#attempt(() => {
      Deno.mkdirSync(dirname(path), { recursive: true });
      this.#open();
    });
  }

  write(text: string): void {
    if (!this.#file) return;
    if (this.#isFull(text.length)) {
      this.#flush();
      this.#attempt(() => this.#rotate());
    }
    this.#pending += text;
    if (this.#pending.length >= BUFFER_LENGTH) this.#flush();
    else this.#timer ??= setTimeout(() => this.#flush(), FLUSH_MS);
  }

  close(): void {
    this.#flush();
    this.#release();
  }

  #isFull(more: number): boolean {
    const used = this.#size + this.#pending.length;
    return this.maxBytes > 0 && used > 0 && used + more > this.maxBytes;
  }

  #open(): void {
    this.#file = Deno.openSync(this.path, { append: true, create: true });
    this.#size = this.#file.statSync().size;
  }

  #release(): void {
    this.#file?.close();
    this.#file = undefined;
  }

  #rotate(): void {
    if (!this.#file) return;
    this.#release();
    for (let number = BACKUPS; number > 0; number--) {
      const from = number === 1 ? this.path : `${this.path}.${number - 1}`;
      try {
        renameFile(from, `${this.path}.${number}`);
      } catch (error) {
        if (!(error instanceof Deno.errors.NotFound)) throw error;
      }
    }
    this.#open();
  }

  #flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    let bytes = this.#encoder.encode(this.#pending);
    this.#pending = "";
    this.#size += bytes.length;
    this.#attempt(() => {
      while (this.#file && bytes.length > 0) bytes = bytes.subarray(this.#file.writeSync(bytes));
    });
  }

  #attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.#release();
      this.onFailure(error);
    }
  }
}
