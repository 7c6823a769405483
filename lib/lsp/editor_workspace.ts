import type { Connection, Diagnostic } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { type FileDiff, joinPath } from "../files/mod.ts";
import type { FileUris } from "./file_uris.ts";
import { diagnosticsByUri } from "./findings.ts";
import type { LiveProject, Parsed, Snapshot } from "./live_project.ts";
import { Navigation } from "./navigation.ts";
import { ProjectNames } from "./project_names.ts";

/** Diagnostics wait for a pause in typing. */
const PAUSE_MS = 100;

/** Keeps a project in step with the editor, and the editor's diagnostics with the project. */
export class EditorWorkspace implements Disposable {
  /** The text of each open file, by URI. */
  readonly #open = new Map<string, string>();
  /** Open files that lie outside the project, unless they turn out to be a local package's. */
  readonly #strangers = new Set<string>();
  readonly #names = new WeakMap<Parsed, ProjectNames>();
  #published = new Map<string, Diagnostic[]>();
  #outputFolders = ["target", "logs"];
  #timer?: ReturnType<typeof setTimeout>;

  constructor(
    readonly project: LiveProject,
    readonly uris: FileUris,
    private readonly connection: Connection,
  ) {}

  edited(document: TextDocument): void {
    this.#open.set(document.uri, document.getText());
    this.#follow(document.uri);
    this.#publishSoon();
  }

  closed(uri: string): void {
    this.#open.delete(uri);
    this.#strangers.delete(uri);
    this.changedOnDisk([uri]);
  }

  /** Reads the disk again, unless all that changed is what commands write. */
  changedOnDisk(uris: readonly string[]): void {
    const isOutput = (path: string): boolean =>
      this.#outputFolders.some((folder) => `${path}/`.startsWith(`${folder}/`));
    const paths = uris.map((uri) => this.uris.pathOf(uri));
    if (paths.every((path) => path !== undefined && isOutput(path))) return;
    this.rescan(
      paths.flatMap((path, at) => path === undefined || this.#open.has(uris[at]) ? [] : path),
    );
  }

  rescan(paths?: readonly string[]): void {
    this.project.rescan(paths);
    this.#publishSoon();
  }

  /** Applies a diff, and returns the diagnostics of the whole project by URI. */
  async applyFileDiff(diff: FileDiff): Promise<Map<string, Diagnostic[]>> {
    this.project.apply(diff);
    return await this.#publish();
  }

  /** Returns the way around the project as it now stands, unless it has never parsed. */
  async navigation(): Promise<Navigation | undefined> {
    const { parsed, files } = await this.#snapshot();
    if (!parsed) return undefined;
    const names = this.#names.getOrInsertComputed(parsed, () => new ProjectNames(parsed));
    return new Navigation(names, files, this.uris.uriOf);
  }

  [Symbol.dispose](): void {
    clearTimeout(this.#timer);
  }

  #follow(uri: string): boolean {
    const path = this.uris.pathOf(uri);
    if (path === undefined) this.#strangers.add(uri);
    else this.project.apply({ updated: { [path]: this.#open.get(uri)! } });
    return path !== undefined;
  }

  async #snapshot(): Promise<Snapshot> {
    const snapshot = await this.project.snapshot();
    const projects = snapshot.parsed?.workspace.projects;
    if (!projects) return snapshot;
    this.uris.packageRoots = projects.packages.map(({ root }) => root);
    this.#outputFolders = [joinPath(projects.root.target_path), "logs"];
    const adopted = [...this.#strangers].filter((uri) =>
      this.#follow(uri) && this.#strangers.delete(uri)
    );
    return adopted.length > 0 ? await this.project.snapshot() : snapshot;
  }

  #publishSoon(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#publish(), PAUSE_MS);
  }

  async #publish(): Promise<Map<string, Diagnostic[]>> {
    const current = diagnosticsByUri((await this.#snapshot()).findings, this.uris.uriOf);
    // An open file is always answered, so that an editor can tell "clean" from "not yet checked".
    for (
      const uri of new Set([...this.#open.keys(), ...this.#published.keys(), ...current.keys()])
    ) {
      const diagnostics = current.get(uri) ?? [];
      const isSame = JSON.stringify(diagnostics) === JSON.stringify(this.#published.get(uri));
      if (!isSame || this.#open.has(uri)) this.connection.sendDiagnostics({ uri, diagnostics });
    }
    return this.#published = current;
  }
}
