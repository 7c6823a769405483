import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";

/** The root of the checkout. */
export const ROOT: string = fileURLToPath(new URL("..", import.meta.url));

/** The systems that a release has an executable for. */
export const TARGETS: readonly string[] = [
  "x86_64-unknown-linux-gnu",
  "aarch64-unknown-linux-gnu",
  "x86_64-apple-darwin",
  "aarch64-apple-darwin",
  "x86_64-pc-windows-msvc",
];

/** Returns the file name of a target's executable. */
export function executableName(target: string): string {
  return `sluice-${target}${target.includes("windows") ? ".exe" : ""}`;
}

/** Returns the arguments of the `deno` command that builds the executable. */
export function compileArguments(target: string, output: string): string[] {
  return [
    "compile",
    // The main thread holds everything so that it can hand a worker exactly what was granted.
    "--allow-all",
    "--no-prompt",
    "--unstable-worker-options",
    // DuckDB's addon is loaded by the system, which looks for libduckdb beside it on disk.
    "--self-extracting",
    "--exclude-unused-npm",
    ...workerEntries().map((entry) => `--include=${entry}`),
    `--target=${target}`,
    `--output=${output}`,
    "main.ts",
  ];
}

/** Returns the files under lib/, relative to the checkout. */
export function libraryFiles(folder = "lib"): string[] {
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
