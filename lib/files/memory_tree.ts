import { decodeExact, unifyLineEnds, withoutMark } from "./decode.ts";
import type { FileTree } from "./file_tree.ts";
import { foldersAmong, joinPath, prefixOf } from "./paths.ts";

/** Returns a tree of the given files, keyed by path. */
export function memoryTree(files: Readonly<Record<string, string | Uint8Array>>): FileTree {
  const contents = new Map(Object.entries(files).map(([path, body]) => [joinPath(path), body]));
  const paths = [...contents.keys()].sort();
  const find = (path: string) => contents.get(path) ?? contents.get(joinPath(path));
  const readBytes = (path: string): Uint8Array | undefined => {
    const body = find(path);
    return typeof body === "string" ? new TextEncoder().encode(body) : body;
  };
  const list = (folder: string): string[] => {
    const prefix = prefixOf(folder);
    return paths.filter((path) => path.startsWith(prefix));
  };
  const readExact = (path: string): string | undefined => {
    const body = find(path);
    return typeof body === "string" ? withoutMark(body) : body && decodeExact(body, path).text;
  };
  return {
    read(path) {
      const text = readExact(path);
      return text && unifyLineEnds(text);
    },
    readExact,
    readBytes,
    size: (path) => readBytes(path)?.length,
    exists: (path) => find(path) !== undefined || list(path).length > 0,
    list,
    folders: (folder) => foldersAmong(paths, prefixOf(folder)),
    resolve: (folder) => joinPath(folder),
  };
}
