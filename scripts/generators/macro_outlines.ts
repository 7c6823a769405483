import { Tasks } from "../../lib/parser/cache/tasks.ts";
import { versionOf } from "../../lib/parser/files/project_file.ts";
import { packageFiles } from "../../lib/parser/macros/built_in_files.ts";
import { outlineMacros } from "../../lib/parser/macros/macro_file.ts";
import { type GeneratedFiles, generatedModule, textLiteral } from "./generated_module.ts";
import { macroFolders } from "./macro_modules.ts";

/** Returns the outlines of every built-in macro file. Each is JSON text, parsed only if needed. */
export function macroOutlines(): GeneratedFiles {
  const lines = macroFolders().flatMap(packageFiles).map((file) =>
    `"${versionOf(file)}": ${textLiteral(JSON.stringify(outlineMacros(file, new Tasks())))},\n`
  );
  const code = `export const OUTLINES: Record<string, string> = {\n${
    [...new Set(lines)].join("")
  }};`;
  return { "lib/generated/macro_outlines.ts": generatedModule("the built-in macros", code) };
}
