import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";

/** The root of the checkout. */
export const ROOT: string = fileURLToPath(new URL("..", import.meta.url));

/** Returns the files under lib/, relative to the checkout. */
function libraryFiles(folder = "lib"): string[] {
  return [...Deno.readDirSync(join(ROOT, folder))].flatMap(({ name, isDirectory }) =>
    isDirectory ? libraryFiles(join(folder, name)) : [join(folder, name)]
  );
}

/** Returns the scripts that start as workers, which no import leads to. */
export function workerEntries(): string[] {
  const entries = libraryFiles().filter((file) => file.endsWith(".ts")).flatMap((file) => {
    const source = Deno.readTextFileSync(join(ROOT, file));
    return [...source.matchAll(/new Worker\(\s*(?:new URL|import\.meta\.resolve)\(\s*"([^"]+)"/g)]
      .map(([, path]) => relative(ROOT, join(ROOT, dirname(file), path)));
  });
  return [...new Set(entries)].sort();
}
