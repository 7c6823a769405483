import { existsSync, globSync } from "node:fs";
import { dirname, join } from "node:path";

/** Returns the licence of every npm package that one of `files` belongs to. */
export function licenceTexts(files: string[]): string {
  const folders = new Set(Array.from(new Set(files.map(dirname)), packageFolder));
  return Array.from(folders, (cwd) => {
    const { name, version, license } = manifestIn(cwd);
    const texts = globSync("{LICEN[CS]E,[Ll]icen[cs]e,UNLICENSE,NOTICE}*", { cwd })
      .map((file) => Deno.readTextFileSync(join(cwd, file)).replaceAll("\r", "").trim());
    return [`${name} ${version}${typeof license === "string" ? ` (${license})` : ""}`, ...texts]
      .join("\n\n");
  }).sort().join("\n\n----\n\n");
}

function manifestIn(folder: string): { name?: string; version?: string; license?: unknown } {
  const path = join(folder, "package.json");
  return existsSync(path) ? JSON.parse(Deno.readTextFileSync(path)) : {};
}

/** A package's subfolders may have a package.json too, but without a name and a version. */
function packageFolder(folder: string): string {
  const { name, version } = manifestIn(folder);
  if (name && version) return folder;
  if (folder === dirname(folder)) throw new Error("A bundled file belongs to no package");
  return packageFolder(dirname(folder));
}
