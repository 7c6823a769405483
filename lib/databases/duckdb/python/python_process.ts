import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { SluiceError } from "../../../errors/mod.ts";
import { MODULES } from "../../../generated/duckdb_host.ts";
import { spawnProgram } from "../../../permissions/mod.ts";
import type { Message, Requests } from "./protocol.ts";

/** Reads the script from standard input. The working folder must not supply any module. */
const BOOTSTRAP = `import sys
sys.path[:] = filter(None, sys.path)
import json
for name, code in json.loads(sys.stdin.buffer.readline()):
    module = sys.modules[name] = type(sys)(name)
    exec(compile(code, "<" + name + ">", "exec"), module.__dict__)
module.main()`;

const MARK = "\x1e";
const KEPT_ERROR_LINES = 10;
/** A program that a model started may hold the pipes open after Python has ended. */
const DRAIN_MS = 200;

/** Where the interpreter runs, and who hears what it prints. */
export interface ProcessOptions {
  cwd: string;
  env: Record<string, string>;
  print(line: string): void;
}

/** An interpreter that runs script/server.py. */
export class PythonProcess {
  /** Settles once the script listens, or the interpreter has failed to run it. */
  readonly ready: Promise<unknown>;
  readonly #child: Deno.ChildProcess;
  readonly #input: WritableStreamDefaultWriter<Uint8Array>;
  readonly #waiting = new Map<number, PromiseWithResolvers<unknown>>();
  readonly #errorLines: string[] = [];
  readonly #ended: Promise<void>;
  #lastId = 0;
  #failure?: SluiceError;

  constructor(private readonly command: string, private readonly options: ProcessOptions) {
    const { cwd, env } = options;
    const pipes = { stdin: "piped", stdout: "piped", stderr: "piped" } as const;
    this.#child = spawnProgram(command, { args: ["-c", BOOTSTRAP], cwd, env, ...pipes });
    this.#input = this.#child.stdin.getWriter();
    this.ready = this.#replyTo(0);
    this.#ended = this.#watch();
    this.#send(MODULES);
  }

  get hasEnded(): boolean {
    return this.#failure !== undefined;
  }

  /** Sends a request. What DuckDB refuses is thrown as a plain error with DuckDB's message. */
  ask<Op extends keyof Requests>(op: Op, fields: Requests[Op][0]): Promise<Requests[Op][1]> {
    if (this.#failure) return Promise.reject(SluiceError.from({ ...this.#failure.report }));
    const id = ++this.#lastId;
    this.#send({ id, op, fields });
    return this.#replyTo(id) as Promise<Requests[Op][1]>;
  }

  /** Stops what a session is doing. */
  interrupt(session: number): void {
    this.#send({ op: "interrupt", fields: { session } });
  }

  /** Closes the database, and waits until the file is free. */
  async close(): Promise<void> {
    if (this.#waiting.size > 0) this.#child.kill("SIGKILL");
    await this.#input.close().catch(() => {});
    await this.#ended;
  }

  #replyTo(id: number): Promise<unknown> {
    return this.#waiting.getOrInsert(id, Promise.withResolvers()).promise;
  }

  #send(message: unknown): void {
    // If the pipe is broken the process has ended, and that is reported with its reason.
    this.#input.write(new TextEncoder().encode(`${JSON.stringify(message)}\n`)).catch(() => {});
  }

  #receive(line: string): void {
    if (!line.startsWith(MARK)) return void (line && this.options.print(line));
    const message: Message = JSON.parse(line.slice(MARK.length));
    if ("printed" in message) return this.options.print(message.printed);
    const waiting = this.#waiting.get(message.id);
    this.#waiting.delete(message.id);
    if ("error" in message) waiting?.reject(new Error(message.error));
    else waiting?.resolve(message.result);
  }

  #receiveError(line: string): void {
    if (this.#errorLines.push(line) > KEPT_ERROR_LINES) this.#errorLines.shift();
    // Why an interpreter did not start is told in the error instead.
    if (this.#lastId > 0) this.options.print(line);
  }

  async #watch(): Promise<void> {
    const readers = [
      readLines(this.#child.stdout, (line) => this.#receive(line)),
      readLines(this.#child.stderr, (line) => this.#receiveError(line)),
    ];
    const { code, signal } = await this.#child.status;
    const patience = new AbortController();
    await Promise.race([
      Promise.all(readers.map(({ done }) => done)),
      sleep(DRAIN_MS, undefined, { signal: patience.signal }),
    ]);
    patience.abort();
    for (const { stop } of readers) stop();

    const how = signal ? `by ${signal}` : `with exit code ${code}`;
    const heading = `Python (${this.command}), which holds the database, ended ${how}`;
    this.#failure = new SluiceError("Runtime", [heading, ...this.#errorLines].join("\n"), {
      hint: this.#lastId === 0
        ? "Set SLUICE_PYTHON to a Python 3 that has the duckdb module."
        : "A model may have crashed it, or used up the memory. Run the Python models one at a time to find which.",
    });
    for (const { reject } of this.#waiting.values()) {
      reject(SluiceError.from({ ...this.#failure.report }));
    }
    this.#waiting.clear();
  }
}

function readLines(
  stream: ReadableStream<Uint8Array>,
  take: (line: string) => void,
): { done: Promise<void>; stop(): void } {
  const input = Readable.fromWeb(stream as Parameters<typeof Readable.fromWeb>[0]);
  const lines = createInterface({ input, crlfDelay: Infinity }).on("line", take);
  return {
    done: new Promise((resolve) => lines.once("close", resolve)),
    stop: () => void input.destroy(),
  };
}
