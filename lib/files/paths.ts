import { basename, dirname, isAbsolute, join, posix, relative, resolve, sep } from "node:path";
import { isMissing } from "./file_error.ts";

/** Joins paths of a `FileTree` into their one normal form. An absolute part starts afresh. */
export function joinPath(...parts: string[]): string {
  const from = Math.max(0, parts.findLastIndex((part) => isAbsolute(part)));
  const path = posix.join(...parts.slice(from)).replace(/(?<=.)\/$/, "");
  return path === "." ? "" : path;
}

/** Tells whether `path` is `folder` or lies below it, going by their text alone. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Returns the absolute path with links followed, as far as its folders exist. */
export function realLocation(path: string): string {
  const absolute = resolve(path);
  try {
    return Deno.realPathSync(absolute);
  } catch (thrown) {
    if (!isMissing(thrown) || dirname(absolute) === absolute) throw thrown;
    return join(realLocation(dirname(absolute)), basename(absolute));
  }
}

/** Returns the text that every path below `folder` starts with. */
export function prefixOf(folder: string): string {
  const normal = joinPath(folder);
  return normal === "" || normal === "/" ? normal : `${normal}/`;
}

/** Returns the sorted folders directly below `prefix` that the paths pass through. */
export function foldersAmong(paths: Iterable<string>, prefix: string): string[] {
  const folders = new Set<string>();
  for (const path of paths) {
    const end = path.startsWith(prefix) ? path.indexOf("/", prefix.length) : -1;
    if (end !== -1) folders.add(path.slice(0, end));
  }
  return [...folders].sort();
}
