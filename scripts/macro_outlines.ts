// Writes the outlines of the built-in macros: `deno task macros`.

import { ADAPTER_TYPES, loadAdapter } from "../lib/adapters/mod.ts";
import { Tasks } from "../lib/parser/cache/tasks.ts";
import { versionOf } from "../lib/parser/files/project_file.ts";
import { builtInFiles } from "../lib/parser/macros/built_in_files.ts";
import { outlineMacros } from "../lib/parser/macros/macro_file.ts";

/** Where the outlines are kept. */
export const OUTLINES: URL = new URL(
  "../lib/parser/macros/built_in_outlines.json",
  import.meta.url,
);

/** Returns the text of that file, with a line for each macro file of each adapter. */
export async function macroOutlines(): Promise<string> {
  const adapters = await Promise.all(ADAPTER_TYPES.map((type) => loadAdapter(type)));
  const lines = builtInFiles(adapters.flatMap(({ macros }) => macros)).map((file) =>
    `"${versionOf(file)}": ${JSON.stringify(outlineMacros(file, new Tasks()))}`
  );
  return `{\n${[...new Set(lines)].join(",\n")}\n}\n`;
}

if (import.meta.main) Deno.writeTextFileSync(OUTLINES, await macroOutlines());
