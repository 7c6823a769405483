import { join } from "node:path";
import { Readable, Writable } from "node:stream";
import { pathToFileURL } from "node:url";
import { createMessageConnection, type MessageConnection } from "vscode-jsonrpc/node";
import type { CompletionItem, PublishDiagnosticsParams } from "vscode-languageserver";

/** As much of an editor as it takes to time the language server. */
export class EditorClient implements AsyncDisposable {
  readonly #server: Deno.ChildProcess;
  readonly #connection: MessageConnection;
  readonly #open = new Set<string>();
  #version = 0;
  #onPublished?: (published: PublishDiagnosticsParams) => void;

  constructor([program, ...args]: readonly string[], private readonly root: string) {
    const streams = { stdin: "piped", stdout: "piped" } as const;
    this.#server = new Deno.Command(program, {
      args: [...args, "lsp", "--quiet"],
      cwd: root,
      ...streams,
    })
      .spawn();
    const input = this.#server.stdin.getWriter();
    this.#connection = createMessageConnection(
      Readable.from(this.#server.stdout, { objectMode: false }),
      new Writable({ write: (chunk, _, done) => void input.write(chunk).then(() => done(), done) }),
    );
    this.#connection.onRequest("client/registerCapability", () => null);
    this.#connection.onNotification(
      "textDocument/publishDiagnostics",
      (published: PublishDiagnosticsParams) => this.#onPublished?.(published),
    );
    this.#connection.listen();
  }

  async start(): Promise<void> {
    const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
    await this.#connection.sendRequest("initialize", {
      processId: null,
      rootUri: this.#uriOf(""),
      capabilities,
    });
    await this.#connection.sendNotification("initialized", {});
    await this.settle();
  }

  /** Waits until the whole project has been checked. */
  async settle(): Promise<void> {
    await this.#connection.sendRequest("sluice/applyFileDiff", {});
  }

  async type(path: string, text: string): Promise<void> {
    const textDocument = {
      uri: this.#uriOf(path),
      version: ++this.#version,
      languageId: "sql",
      text,
    };
    const method = this.#open.has(path) ? "didChange" : "didOpen";
    this.#open.add(path);
    await this.#connection.sendNotification(`textDocument/${method}`, {
      textDocument,
      contentChanges: [{ text }],
    });
  }

  /** Types a text in which `|` is the cursor, and returns what is offered there. */
  async complete(path: string, text: string): Promise<string[]> {
    await this.type(path, text.replace("|", ""));
    const lines = text.split("|")[0].split("\n");
    const items = await this.#connection.sendRequest<CompletionItem[]>("textDocument/completion", {
      textDocument: { uri: this.#uriOf(path) },
      position: { line: lines.length - 1, character: lines.at(-1)!.length },
    });
    return items.map(({ label }) => label);
  }

  /** Waits for a diagnostic in a file that holds some words. */
  untilBlamed(path: string, words: string): Promise<void> {
    return new Promise((resolve) => {
      this.#onPublished = ({ uri, diagnostics }) => {
        if (
          uri === this.#uriOf(path) &&
          diagnostics.some(({ message }) => String(message).includes(words))
        ) resolve();
      };
    });
  }

  /** How long the server's main thread has run, which other programs do not add to. Only on Linux. */
  cpuMs(): number {
    if (Deno.build.os !== "linux") return NaN;
    return parseInt(Deno.readTextFileSync(`/proc/${this.#server.pid}/schedstat`)) / 1e6;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#connection.sendRequest("shutdown");
    await this.#connection.sendNotification("exit");
    await this.#server.status;
    this.#connection.dispose();
  }

  #uriOf(path: string): string {
    return pathToFileURL(join(this.root, path)).href;
  }
}
