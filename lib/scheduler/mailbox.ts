const STATE = 0;
const LENGTH = 1;
const JOBS_DONE = 2;
const HEADER_BYTES = 12;
const BODY_BYTES = 1 << 20;

const EMPTY = 0;
const LAST_PART = 1;
const MORE_TO_COME = 2;

/**
 * Shared memory through which the coordinator answers a worker that is blocked waiting. A reply
 * that does not fit goes in parts, each sent when the worker asks for it.
 */
export class Mailbox {
  readonly #header: Int32Array;
  readonly #body: Uint8Array;
  readonly #encoder = new TextEncoder();
  // A part may start with U+FEFF, which is then data.
  readonly #decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  #unsent = "";

  constructor(
    readonly memory: SharedArrayBuffer = new SharedArrayBuffer(HEADER_BYTES + BODY_BYTES),
  ) {
    this.#header = new Int32Array(memory, 0, 3);
    this.#body = new Uint8Array(memory, HEADER_BYTES);
  }

  /** How many jobs the worker has finished, whether or not it has reported them yet. */
  get jobsDone(): number {
    return Atomics.load(this.#header, JOBS_DONE);
  }

  /** For the worker: adds one to {@linkcode jobsDone}. */
  countJob(): void {
    Atomics.add(this.#header, JOBS_DONE, 1);
  }

  /** For the coordinator: starts to send `text`. */
  send(text: string): void {
    this.#unsent = text;
    this.sendNextPart();
  }

  /** For the coordinator: sends as much of the rest as fits. */
  sendNextPart(): void {
    const { read, written } = this.#encoder.encodeInto(this.#unsent, this.#body);
    this.#unsent = this.#unsent.slice(read);
    this.#header[LENGTH] = written;
    Atomics.store(this.#header, STATE, this.#unsent === "" ? LAST_PART : MORE_TO_COME);
    Atomics.notify(this.#header, STATE);
  }

  /** For the worker: blocks until a whole reply has come. */
  receive(askForMore: () => void): string {
    let text = "";
    while (true) {
      // A notification meant for the previous reply can arrive late, so check the state again.
      while (Atomics.load(this.#header, STATE) === EMPTY) Atomics.wait(this.#header, STATE, EMPTY);
      text += this.#decoder.decode(this.#body.slice(0, this.#header[LENGTH]));
      if (Atomics.exchange(this.#header, STATE, EMPTY) === LAST_PART) return text;
      askForMore();
    }
  }
}
