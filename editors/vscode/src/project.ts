import { basename } from "node:path";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import type { ProjectInfo, Requests } from "../../../lib/lsp/protocol.ts";
import { commandLine, findProgram } from "./find_program.ts";
import { PROJECT_FILE, projectFolderOf } from "./project_folder.ts";

/** Sluice is not where it was looked for. */
export class NotInstalled extends Error {}

const FILES = "**/*.{sql,py,yml,yaml,md,csv}";

/** One project and its language server, which starts when it is first needed. */
export class Project {
  /** What the server last said of it. */
  info?: ProjectInfo;
  readonly #output: vscode.LogOutputChannel;
  #client?: Promise<LanguageClient>;

  constructor(
    readonly root: string,
    readonly workspaceFolder: vscode.WorkspaceFolder,
    private readonly state: vscode.Memento,
  ) {
    this.#output = vscode.window.createOutputChannel(`Sluice: ${basename(root)}`, { log: true });
  }

  get settings(): vscode.WorkspaceConfiguration {
    return vscode.workspace.getConfiguration(
      "sluice",
      vscode.Uri.joinPath(vscode.Uri.file(this.root), PROJECT_FILE),
    );
  }

  /** The target that the user chose over the profile's default. */
  get chosenTarget(): string | undefined {
    return this.state.get(`target ${this.root}`);
  }

  async chooseTarget(target: string | undefined): Promise<void> {
    await this.state.update(`target ${this.root}`, target);
    await this.stop();
  }

  /** Returns what runs one of Sluice's commands. Whatever starts a process asks here first. */
  command(...words: string[]): { program: string; args: string[] } {
    if (!vscode.workspace.isTrusted) {
      throw new Error("Sluice runs nothing until you trust this workspace.");
    }
    const { settings, chosenTarget } = this;
    const path = settings.get("path", "");
    const program = findProgram(path, this.root, this.workspaceFolder.uri.fsPath);
    if (!program) {
      throw new NotInstalled(
        path
          ? `There is no Sluice at "${path}".`
          : "Sluice is not installed, or is not on the PATH.",
      );
    }
    const target = chosenTarget === undefined ? [] : [`--target=${chosenTarget}`];
    return { program, args: [...words, ...settings.get<string[]>("arguments", []), ...target] };
  }

  async request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method][0],
    token?: vscode.CancellationToken,
  ): Promise<Requests[Method][1]> {
    const client = await (this.#client ??= this.#start());
    return await client.sendRequest(method, params, token);
  }

  async refreshInfo(): Promise<ProjectInfo> {
    return this.info = await this.request("sluice/project", {});
  }

  async stop(): Promise<void> {
    const starting = this.#client;
    [this.#client, this.info] = [undefined, undefined];
    // One that failed to start has said so, and one that hangs is ended.
    await starting?.then((client) => client.dispose()).catch(() => {});
  }

  async dispose(): Promise<void> {
    await this.stop();
    this.#output.dispose();
  }

  async #start(): Promise<LanguageClient> {
    const { program, args: words } = this.command("lsp");
    const { command, args, shell } = commandLine(program, words);
    const uri = vscode.Uri.file(this.root);
    const client = new LanguageClient("sluice", "Sluice", {
      command,
      args,
      options: { cwd: this.root, shell },
    }, {
      documentSelector: [{ scheme: "file", pattern: { baseUri: uri.toString(), pattern: FILES } }],
      workspaceFolder: { ...this.workspaceFolder, uri },
      outputChannel: this.#output,
      middleware: {
        // A project inside this one has a server of its own.
        sendRequest: (type, params, token, next) =>
          this.#isOthers(params) ? Promise.resolve(null as never) : next(type, params, token),
      },
    });
    await client.start();
    return client;
  }

  #isOthers(params: unknown): boolean {
    const uri = (params as { textDocument?: { uri: string } } | undefined)?.textDocument?.uri;
    const top = this.workspaceFolder.uri.fsPath;
    return uri !== undefined && projectFolderOf(vscode.Uri.parse(uri).fsPath, top) !== this.root;
  }
}
