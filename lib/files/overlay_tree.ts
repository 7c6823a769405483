import { didYouMean, SluiceError } from "../errors/mod.ts";
import { unifyLineEnds, withoutMark } from "./decode.ts";
import type { FileTree } from "./file_tree.ts";
import { foldersAmong, joinPath, prefixOf } from "./paths.ts";

/** Changes to a project's files. Paths are relative to the root project. */
export interface FileDiff {
  /** The content of each new file. */
  added?: Record<string, string>;
  /** The new content of each changed file. */
  updated?: Record<string, string>;
  /** The files that are gone. */
  deleted?: string[];
}

const DIFF_KEYS = ["added", "updated", "deleted"];
const DIFF_SHAPE = 'A file diff is {"added": {path: content}, "updated": {path: content}, ' +
  '"deleted": [path]}.';

/** Checks that data from outside is a file diff. */
export function readFileDiff(data: unknown): FileDiff {
  const refuse = (message: string, hint = DIFF_SHAPE) =>
    new SluiceError("Usage", message, { hint });
  if (!isObject(data)) throw refuse("The file diff is not an object");
  for (const [key, value] of Object.entries(data)) {
    if (!DIFF_KEYS.includes(key)) {
      throw refuse(`The file diff has the unknown key "${key}"`, didYouMean(key, DIFF_KEYS));
    }
    if (value === undefined) continue;
    const shaped = key === "deleted" ? Array.isArray(value) : isObject(value);
    if (!shaped || Object.values(value).some((item) => typeof item !== "string")) {
      throw refuse(`"${key}" has the wrong form in the file diff`);
    }
  }
  return data;
}

/** Returns `base` as the diff would leave it. Neither `base` nor the disk is changed. */
export function overlayTree(base: FileTree, diff: FileDiff): FileTree {
  const { added, updated, deleted = [] } = readFileDiff(diff);
  const overlay = new OverlayTree(base);
  for (const path of deleted) overlay.change(path, null);
  for (const [path, text] of Object.entries({ ...added, ...updated })) overlay.change(path, text);
  return overlay;
}

class OverlayTree implements FileTree {
  readonly root?: string;
  readonly #base: FileTree;
  /** Keyed by real path, since a local package is also reached through its link. */
  readonly #changes: Map<string, string | null>;
  readonly #realPrefixes: Map<string, string>;

  constructor(base: FileTree) {
    // An editor applies diffs without end: keep one layer, so that reads stay as fast.
    const below = base instanceof OverlayTree ? base : undefined;
    this.root = base.root;
    this.#base = below ? below.#base : base;
    this.#changes = new Map(below ? below.#changes : []);
    this.#realPrefixes = below ? below.#realPrefixes : new Map();
  }

  change(path: string, text: string | null): void {
    const normal = joinPath(path.replaceAll("\\", "/"));
    if (/^(?:$|\/|\.\.(?:\/|$)|[A-Za-z]:)/.test(normal)) {
      throw new SluiceError("Usage", `The file diff names "${path}", outside the project`, {
        hint: "Give paths relative to the project folder. A local package's files are under " +
          "its folder in dbt_packages.",
      });
    }
    this.#changes.set(this.#real(normal), text === null ? null : withoutMark(text));
  }

  read(path: string): string | undefined {
    const text = this.readExact(path);
    return text && unifyLineEnds(text);
  }

  readExact(path: string): string | undefined {
    const text = this.#changes.get(this.#real(path));
    return text === undefined ? this.#base.readExact(path) : text ?? undefined;
  }

  readBytes(path: string, options?: { anySize: boolean }): Uint8Array | undefined {
    const text = this.#changes.get(this.#real(path));
    if (text === undefined) return this.#base.readBytes(path, options);
    return text === null ? undefined : new TextEncoder().encode(text);
  }

  size(path: string): number | undefined {
    const changed = this.#changes.has(this.#real(path));
    return changed ? this.readBytes(path)?.length : this.#base.size(path);
  }

  exists(path: string): boolean {
    const text = this.#changes.get(this.#real(path));
    if (text !== undefined) return text !== null;
    return this.#base.exists(path) || this.#changesBelow(path).some(([, present]) => present);
  }

  list(folder: string): readonly string[] {
    const changes = this.#changesBelow(folder);
    if (changes.length === 0) return this.#base.list(folder);
    const paths = new Set(this.#base.list(folder));
    for (const [path, present] of changes) present ? paths.add(path) : paths.delete(path);
    return [...paths].sort();
  }

  folders(folder: string): readonly string[] {
    const written = this.#changesBelow(folder).flatMap(([path, present]) => present ? [path] : []);
    const all = new Set([
      ...this.#base.folders(folder),
      ...foldersAmong(written, prefixOf(folder)),
    ]);
    // A diff cannot delete a folder, so one goes with its last file.
    return [...all].filter((path) =>
      this.#changesBelow(path).length === 0 || this.list(path).length
    )
      .sort();
  }

  resolve(folder: string): string {
    return this.#base.resolve(folder);
  }

  #changesBelow(folder: string): [path: string, present: boolean][] {
    const prefix = prefixOf(folder);
    const real = this.#realPrefix(prefix);
    return [...this.#changes]
      .filter(([path]) => path.startsWith(real) && !path.startsWith("../", real.length))
      .map(([path, text]) => [prefix + path.slice(real.length), text !== null]);
  }

  #real(path: string): string {
    const nameStart = path.lastIndexOf("/") + 1;
    return this.#realPrefix(path.slice(0, nameStart)) + path.slice(nameStart);
  }

  #realPrefix(prefix: string): string {
    let real = this.#realPrefixes.get(prefix);
    if (real === undefined) {
      real = prefixOf(this.#base.resolve(prefix));
      this.#realPrefixes.set(prefix, real);
    }
    return real;
  }
}

function isObject(data: unknown): data is object {
  return typeof data === "object" && data !== null && !Array.isArray(data);
}
