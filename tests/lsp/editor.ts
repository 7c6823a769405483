import { Readable, Writable } from "node:stream";
import { fileURLToPath, pathToFileURL } from "node:url";
import { relative } from "node:path";
import { createMessageConnection, type MessageConnection } from "vscode-jsonrpc/node";
import type {
  CompletionItem,
  Diagnostic,
  Hover,
  Location,
  Position,
  TextEdit,
  WorkspaceEdit,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { spawnSluice } from "../support/mod.ts";

/** How to start a server. */
export interface EditorOptions {
  args?: string[];
  /** The project's folder unless given. */
  cwd?: string;
  env?: Record<string, string>;
  watches?: boolean;
}

/** An editor that talks to a real server process. In a text to look for, `|` marks the cursor. */
export class Editor implements AsyncDisposable {
  readonly connection: MessageConnection;
  /** What the server has published, by path. */
  readonly published = new Map<string, Diagnostic[]>();
  /** Whatever on standard output was not the protocol. */
  readonly garbage: unknown[] = [];
  readonly stderr: Promise<string>;
  readonly #texts = new Map<string, string>();
  #version = 0;
  #onPublished = (): void => {};

  private constructor(readonly root: string, readonly server: Deno.ChildProcess) {
    this.stderr = new Response(server.stderr).text();
    const output = Readable.from(server.stdout, { objectMode: false });
    this.connection = createMessageConnection(output, this.#input = Writable.fromWeb(server.stdin));
    this.connection.onError(([error]) => this.garbage.push(error));
    this.connection.onRequest("client/registerCapability", () => null);
    this.connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) => {
      this.published.set(this.pathOf(uri), diagnostics);
      this.#onPublished();
    });
    this.connection.listen();
  }
  readonly #input: Writable;

  static async start(root: string, options: EditorOptions = {}): Promise<Editor> {
    const { args = [], cwd = root, env, watches = true } = options;
    const editor = new Editor(root, spawnSluice(["lsp", ...args], { cwd, env }));
    const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: watches } } };
    const rootUri = pathToFileURL(root).href;
    await editor.connection.sendRequest("initialize", { processId: null, rootUri, capabilities });
    await editor.connection.sendNotification("initialized", {});
    return editor;
  }

  uriOf(path: string): string {
    return pathToFileURL(`${this.root}/${path}`).href;
  }

  pathOf(uri: string): string {
    return relative(this.root, fileURLToPath(uri)).replaceAll("\\", "/");
  }

  /** Opens a file with this text, or changes it to that, without saving. */
  async type(path: string, text: string): Promise<void> {
    const textDocument = {
      uri: this.uriOf(path),
      version: ++this.#version,
      languageId: "sql",
      text,
    };
    const [method, params] = this.#texts.has(path)
      ? ["didChange", { textDocument, contentChanges: [{ text }] }]
      : ["didOpen", { textDocument }];
    this.#texts.set(path, text);
    await this.connection.sendNotification(`textDocument/${method}`, params);
  }

  async close(path: string): Promise<void> {
    this.#texts.delete(path);
    await this.connection.sendNotification("textDocument/didClose", {
      textDocument: { uri: this.uriOf(path) },
    });
  }

  /** Waits until the server, of its own accord, has published this many diagnostics for a file. */
  async untilPublished(path: string, count: number): Promise<Diagnostic[]> {
    while (this.published.get(path)?.length !== count) {
      await new Promise<void>((resolve) => this.#onPublished = resolve);
    }
    return this.published.get(path)!;
  }

  /** Returns every current diagnostic as `path:line:column severity message`, counted from 0. */
  async problems(): Promise<string[]> {
    await this.connection.sendRequest("sluice/applyFileDiff", {});
    return [...this.published].flatMap(([path, all]) =>
      all.map(({ range: { start }, severity, message }) =>
        `${path}:${start.line}:${start.character} ${
          severity === 1 ? "error" : "warning"
        } ${message}`
      )
    ).sort();
  }

  async definition(path: string, at: string): Promise<string | null> {
    const found = await this.ask<Location | null>("definition", path, at);
    return found && this.#placeOf(found);
  }

  async references(path: string, at: string, includeDeclaration = false): Promise<string[]> {
    const found = await this.ask<Location[]>("references", path, at, {
      context: { includeDeclaration },
    });
    return found.map((location) => this.#placeOf(location)).sort();
  }

  async hover(path: string, at: string): Promise<string | undefined> {
    const found = await this.ask<Hover | null>("hover", path, at);
    return (found?.contents as { value: string } | undefined)?.value;
  }

  /** Types a text that holds the cursor, and returns what is offered there. */
  async complete(path: string, text: string): Promise<CompletionItem[]> {
    await this.type(path, text.replace("|", ""));
    return await this.ask("completion", path, text);
  }

  /** Asks `textDocument/<what>` at a cursor, with further parameters. */
  ask<Result>(what: string, path: string, at: string, more: object = {}): Promise<Result> {
    return this.connection.sendRequest(`textDocument/${what}`, {
      ...this.cursor(path, at),
      ...more,
    });
  }

  cursor(path: string, at: string): { textDocument: { uri: string }; position: Position } {
    const text = this.textOf(path);
    const start = text.indexOf(at.replace("|", ""));
    if (start === -1) throw new Error(`${path} does not hold ${at}`);
    const lines = text.slice(0, start + at.indexOf("|")).split("\n");
    const position: Position = { line: lines.length - 1, character: lines.at(-1)!.length };
    return { textDocument: { uri: this.uriOf(path) }, position };
  }

  textOf(path: string): string {
    return this.#texts.get(path) ?? Deno.readTextFileSync(`${this.root}/${path}`);
  }

  /** Returns what an edit makes of each file that it touches: its text, or where it moves to. */
  outcomeOf({ changes = {}, documentChanges = [] }: WorkspaceEdit): Record<string, string> {
    const outcome: Record<string, string> = {};
    const edit = (uri: string, edits: TextEdit[]): void => {
      const path = this.pathOf(uri);
      const document = TextDocument.create(uri, "", 0, outcome[path] ?? this.textOf(path));
      outcome[path] = TextDocument.applyEdits(document, edits);
    };
    for (const [uri, edits] of Object.entries(changes)) edit(uri, edits);
    for (const change of documentChanges) {
      if (!("kind" in change)) edit(change.textDocument.uri, change.edits as TextEdit[]);
      else if (change.kind === "rename") {
        outcome[`move ${this.pathOf(change.oldUri)}`] = this.pathOf(change.newUri);
      } else outcome[this.pathOf(change.uri)] = "";
    }
    return outcome;
  }

  /** Closes the server's input, as an editor that crashes does. */
  vanish(): void {
    this.#input.end();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.vanish();
    await Promise.all([this.server.status, this.stderr]);
    this.connection.dispose();
  }

  #placeOf({ uri, range: { start } }: Location): string {
    return `${this.pathOf(uri)}:${start.line}:${start.character}`;
  }
}
