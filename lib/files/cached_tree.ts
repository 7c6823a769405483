import type { FileTree } from "./file_tree.ts";

/** Returns a tree that asks `tree` each question once, and so misses later changes to it. */
export function cachedTree(tree: FileTree): FileTree {
  const readBytes = remember((path) => tree.readBytes(path));
  return {
    root: tree.root,
    read: remember((path) => tree.read(path)),
    readExact: remember((path) => tree.readExact(path)),
    // An artifact is too large to keep.
    readBytes: (path, options) =>
      options?.anySize ? tree.readBytes(path, options) : readBytes(path),
    size: remember((path) => tree.size(path)),
    exists: remember((path) => tree.exists(path)),
    list: remember((folder) => tree.list(folder)),
    folders: remember((folder) => tree.folders(folder)),
    resolve: remember((folder) => tree.resolve(folder)),
  };
}

function remember<Answer>(ask: (path: string) => Answer): (path: string) => Answer {
  const answers = new Map<string, Answer>();
  return (path) => {
    const known = answers.get(path);
    if (known !== undefined || answers.has(path)) return known as Answer;
    const answer = ask(path);
    answers.set(path, answer);
    return answer;
  };
}
