import { extname, relative, sep } from "node:path";
import { diskTree } from "../../files/mod.ts";
import { isInside } from "../../permissions/mod.ts";

/** As in dbt, a name that starts with ".", "#" or "~" is an editor's lock or backup. */
const PROJECT_FILE = /(^|\/)([^.#~/][^/]*\.(sql|ya?ml|md|csv|py|jinja2?|j2)|\.dbtignore)$/i;
/** Editors save in several steps. */
const SETTLE_MS = 50;

/** The project files that have been saved, also while a command was running. */
export class Saves implements Disposable {
  readonly #watcher: Deno.FsWatcher;
  readonly #stop = (): void => this.#wake();
  /** The paths of events that have not been looked at yet, with the kind of each. */
  #touched = new Map<string, string>();
  /** Files that appeared while watching, such as the draft that an editor renames when it saves. */
  readonly #newFiles = new Set<string>();
  #wake = (): void => {};

  constructor(
    private readonly root: string,
    ignored: readonly string[],
    private readonly signal?: AbortSignal,
  ) {
    this.#watcher = Deno.watchFs(root);
    signal?.addEventListener("abort", this.#stop);
    this.#collect(ignored);
  }

  /** Waits for a save, and returns the paths from the project's folder. Nothing means stop. */
  async next(): Promise<Set<string> | undefined> {
    while (!this.signal?.aborted) {
      if (this.#touched.size === 0) {
        await new Promise<void>((resolve) => this.#wake = resolve);
        continue;
      }
      await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
      const saved = [...this.#touched].flatMap(([path, kind]) => this.#filesAt(path, kind));
      this.#touched = new Map();
      if (saved.length > 0) return new Set(saved);
    }
    return undefined;
  }

  [Symbol.dispose](): void {
    this.signal?.removeEventListener("abort", this.#stop);
    this.#watcher.close();
  }

  /** The files in a folder that is new or was moved have no events of their own. */
  #filesAt(path: string, kind: string): string[] {
    if (PROJECT_FILE.test(path)) return [path];
    if (kind !== "create" && kind !== "rename") return [];
    const tree = diskTree(this.root);
    if (tree.exists(path)) return tree.list(path).filter((file) => PROJECT_FILE.test(file));
    const mayHaveBeenFolder = kind === "rename" && !this.#newFiles.has(path) &&
      !path.split("/").some((part) => part[0] === "." || extname(part));
    return mayHaveBeenFolder ? [path] : [];
  }

  async #collect(ignored: readonly string[]): Promise<void> {
    for await (const { kind, paths } of this.#watcher) {
      for (const path of kind === "access" ? [] : paths) {
        if (ignored.some((folder) => isInside(folder, path))) continue;
        const name = relative(this.root, path).replaceAll(sep, "/");
        if (kind === "create" && isFolder(path)) this.#newFiles.delete(name);
        else if (kind === "create") this.#newFiles.add(name);
        if (kind !== "modify" || !this.#touched.has(name)) this.#touched.set(name, kind);
        this.#wake();
      }
    }
  }
}

function isFolder(path: string): boolean {
  try {
    return Deno.lstatSync(path).isDirectory;
  } catch {
    return false;
  }
}
