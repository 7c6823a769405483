import { join, relative, sep } from "node:path";
import { joinPath } from "../../files/mod.ts";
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
  /** Tells a folder that is gone from the draft that an editor renames when it saves. */
  readonly #folders = new Set<string>();
  #wake = (): void => {};

  constructor(
    private readonly root: string,
    private readonly ignored: readonly string[],
    private readonly signal?: AbortSignal,
  ) {
    this.#watcher = Deno.watchFs(root);
    signal?.addEventListener("abort", this.#stop);
    this.#explore("");
    this.#collect();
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
    if (!["create", "rename", "remove"].includes(kind)) return [];
    const wasFolder = this.#folders.delete(path);
    const files = this.#explore(path);
    return files.length === 0 && wasFolder ? [path] : files;
  }

  /** Returns the project files below a folder, and notes each folder that has any. */
  #explore(folder: string): string[] {
    const location = join(this.root, folder);
    if (/(^|\/)(\.git|\.?venv|node_modules)(\/|$)/.test(folder) || this.#isIgnored(location)) {
      return [];
    }
    const files = entriesIn(location).flatMap(({ name, isDirectory }) => {
      const path = joinPath(folder, name);
      return isDirectory ? this.#explore(path) : PROJECT_FILE.test(path) ? [path] : [];
    });
    if (files.length > 0) this.#folders.add(folder);
    return files;
  }

  #isIgnored(location: string): boolean {
    return this.ignored.some((folder) => isInside(folder, location));
  }

  async #collect(): Promise<void> {
    for await (const { kind, paths } of this.#watcher) {
      for (const path of kind === "access" ? [] : paths) {
        if (this.#isIgnored(path)) continue;
        const name = relative(this.root, path).replaceAll(sep, "/");
        if (kind !== "modify" || !this.#touched.has(name)) this.#touched.set(name, kind);
        this.#wake();
      }
    }
  }
}

/** A path that is gone, is a file or cannot be read has none. Parsing reports what matters. */
function entriesIn(folder: string): Deno.DirEntry[] {
  try {
    return [...Deno.readDirSync(folder)];
  } catch {
    return [];
  }
}
