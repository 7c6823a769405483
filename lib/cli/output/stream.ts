/** Somewhere to print. */
export interface Output {
  write(text: string): void;
  /** Returns the size of the terminal, or nothing when this is a pipe or a file. */
  size(): { columns: number; rows: number } | undefined;
  /** The reader has gone, and what is written is dropped. */
  readonly isClosed?: boolean;
}

type Stream = Pick<typeof Deno.stdout, "writeSync" | "isTerminal">;

const RETRY_MS = 5;

/** Prints to standard output or error. A reader that goes away does not stop the run. */
export function streamOutput(stream: Stream): Output {
  const encoder = new TextEncoder();
  const isTerminal = stream.isTerminal();
  const output = {
    isClosed: false,
    size: () => isTerminal ? terminalSize() : undefined,
    write(text: string): void {
      let bytes = encoder.encode(text);
      while (bytes.length > 0 && !output.isClosed) {
        try {
          bytes = bytes.subarray(stream.writeSync(bytes));
        } catch (error) {
          // A parent may hand over a non-blocking pipe, which refuses while it is full.
          const { Interrupted, WouldBlock } = Deno.errors;
          if (!(error instanceof WouldBlock || error instanceof Interrupted)) {
            output.isClosed = true;
          } else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
        }
      }
    },
  };
  return output;
}

function terminalSize(): { columns: number; rows: number } {
  const { columns, rows } = Deno.consoleSize();
  return { columns: columns || 80, rows: rows || 24 };
}
