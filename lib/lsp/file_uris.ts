import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isInside, realPath } from "../permissions/mod.ts";

/** Turns the editor's URIs into the project's paths, and back, through any links. */
export class FileUris {
  /** The folders of the installed packages, from the root project. A local one is a link. */
  packageRoots: readonly string[] = [];
  readonly #realRoot: string;
  readonly #shownRoot: string;
  /** The editor's own spelling of the files that it has named. */
  readonly #known = new Map<string, string>();

  /** `editorRoot` is the folder that the editor has open, which it may know through a link. */
  constructor(root: string, editorRoot = root) {
    this.#realRoot = realPath(root);
    const real = realPath(editorRoot);
    const isAbove = isInside(real, this.#realRoot);
    this.#shownRoot = isAbove ? join(editorRoot, relative(real, this.#realRoot)) : root;
  }

  /** Returns a file's path as the parser knows it, or nothing if it is no part of the project. */
  pathOf(uri: string): string | undefined {
    const file = fileOf(uri);
    if (file === undefined) return undefined;
    const real = realPath(file);
    const linked = this.packageRoots.find((root) => isInside(this.#realOf(root), real));
    const isShown = isInside(this.#shownRoot, file);
    const own = isShown ? relative(this.#shownRoot, file) : relative(this.#realRoot, real);
    const inside = linked === undefined ? own : join(linked, relative(this.#realOf(linked), real));
    const path = inside.replaceAll(sep, "/");
    if (isAbsolute(inside) || /^(\.\.(\/|$)|$)/.test(path)) return undefined;
    this.#known.set(path, uri);
    return path;
  }

  uriOf = (path: string): string => {
    const known = this.#known.get(path);
    if (known !== undefined) return known;
    const isPackaged = this.packageRoots.some((root) => path.startsWith(`${root}/`));
    const real = isPackaged ? this.#realOf(path) : resolve(this.#realRoot, path);
    const isOwn = isInside(this.#realRoot, real);
    return pathToFileURL(isOwn ? join(this.#shownRoot, relative(this.#realRoot, real)) : real).href;
  };

  #realOf(path: string): string {
    return realPath(resolve(this.#realRoot, path));
  }
}

/** Returns the file that a URI names, unless it is of another kind, such as an unsaved new buffer. */
export function fileOf(uri: string | null | undefined): string | undefined {
  try {
    return fileURLToPath(uri ?? "");
  } catch {
    return undefined;
  }
}
