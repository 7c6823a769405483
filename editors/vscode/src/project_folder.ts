import { existsSync, readFileSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";

export const PROJECT_FILE = "dbt_project.yml";
const INSTALLED = /(^|[\\/])(dbt_packages|dbt_modules|node_modules|site-packages)([\\/]|$)/;

/** Lists a folder and those above it, up to `top` if it lies in that, and else to the root. */
export function foldersUp(folder: string, top?: string): string[] {
  const isLast = folder === dirname(folder) || top !== undefined && relative(top, folder) === "";
  return [folder, ...isLast ? [] : foldersUp(dirname(folder), top)];
}

/**
 * Returns the folder of the project that a file belongs to. A package, which is installed or names
 * no profile, belongs to the project around it. Nothing above the trusted folder `top` counts.
 */
export function projectFolderOf(file: string, top: string): string | undefined {
  const projects = foldersUp(dirname(file), top)
    .filter((it) => !INSTALLED.test(relative(top, it)) && existsSync(join(it, PROJECT_FILE)));
  const namesProfile = (folder: string): boolean =>
    /^["']?profile["']?\s*:/m.test(readFileSync(join(folder, PROJECT_FILE), "utf8"));
  return projects.find(namesProfile) ?? projects.at(-1);
}

/** Returns a file's path from a folder with `/` between its parts, if it lies in that folder. */
export function pathWithin(folder: string, file: string): string | undefined {
  const path = relative(folder, file).replaceAll(sep, "/");
  return path.startsWith("../") || isAbsolute(path) ? undefined : path;
}
