import { isAbsolute, posix } from "node:path";

/** Joins paths of a `FileTree` into their one normal form. An absolute part starts afresh. */
export function joinPath(...parts: string[]): string {
  const from = Math.max(0, parts.findLastIndex((part) => isAbsolute(part)));
  const path = posix.join(...parts.slice(from)).replace(/(?<=.)\/$/, "");
  return path === "." ? "" : path;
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
