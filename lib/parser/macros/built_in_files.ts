import type { MacroPackage } from "../../adapters/mod.ts";
import { OUTLINES } from "../../generated/macro_outlines.ts";
import { BUILTIN_MACROS } from "../../macros/mod.ts";
import { type ProjectFile, textFile, versionOf } from "../files/project_file.ts";
import type { MacroOutline } from "./macro_file.ts";

/** Returns the macro files of an adapter, and then Sluice's own. */
export function builtInFiles(ofAdapter: readonly MacroPackage[]): ProjectFile[] {
  return [...ofAdapter, BUILTIN_MACROS].flatMap(packageFiles);
}

/** Returns the files of one built-in package. */
export function packageFiles({ package: package_name, files }: MacroPackage): ProjectFile[] {
  return Object.entries(files).map(([path, text]) => {
    const location = `<built-in>/${package_name}/${path}`;
    return textFile(
      { kind: "macro", package_name, location, original_file_path: path, path },
      text,
    );
  });
}

/**
 * Returns the outlines of a built-in file, which are worked out ahead of time to spare
 * every first parse. They go by content, so an edited file is simply not found.
 */
export function readyOutlines(file: ProjectFile): MacroOutline[] | undefined {
  if (file.kind !== "macro") return undefined;
  const outlines: string | undefined = OUTLINES[versionOf(file)];
  return outlines === undefined ? undefined : JSON.parse(outlines);
}
