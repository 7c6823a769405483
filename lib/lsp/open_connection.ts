import { PassThrough, Readable, Writable } from "node:stream";
import { type Connection, createConnection } from "vscode-languageserver";
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";

/** The time left for answers that are on their way when the end comes. */
const LAST_MESSAGES_MS = 100;

/** The two directions of the protocol. */
export interface Streams {
  input: ReadableStream<Uint8Array>;
  write(text: string): void;
}

/**
 * Returns a connection, and a promise of whether the editor said goodbye before it left. The
 * library's ready-made connection would end the process instead.
 */
export function openConnection(
  { input, write }: Streams,
  signal?: AbortSignal,
): { connection: Connection; ended: Promise<boolean> } {
  const ended = Promise.withResolvers<boolean>();
  const end = (): void =>
    void setTimeout(() => ended.resolve(watchDog.shutdownReceived), LAST_MESSAGES_MS);
  const watchDog = { shutdownReceived: false, initialize(): void {}, exit: end };
  const source = Readable.from(input, { objectMode: false });
  // The connection is not told of the end, or it would refuse to answer the last messages.
  const reader = new StreamMessageReader(source.pipe(new PassThrough(), { end: false }));
  const writable = new Writable({
    write(chunk, _, done): void {
      write(chunk.toString());
      done();
    },
  });
  source.on("error", end).on("end", end);
  signal?.addEventListener("abort", end);
  const connection = createConnection(
    (logger) => createProtocolConnection(reader, new StreamMessageWriter(writable), logger),
    watchDog,
  );
  return { connection, ended: ended.promise };
}
