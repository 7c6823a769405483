import { precompiledKey } from "../../lib/context/mod.ts";
import { precompileMacro } from "../../lib/jinja/mod.ts";
import { Tasks } from "../../lib/parser/cache/tasks.ts";
import { packageFiles } from "../../lib/parser/macros/built_in_files.ts";
import { outlineMacros } from "../../lib/parser/macros/macro_file.ts";
import { type GeneratedFiles, generatedModule, textLiteral } from "./generated_module.ts";
import { macroFolders } from "./macro_modules.ts";

/** Returns every built-in macro compiled, each as text that is linked on its first call. */
export function macroCode(): GeneratedFiles {
  const lines = macroFolders().flatMap(packageFiles).flatMap((file) =>
    outlineMacros(file, new Tasks()).map(({ name, start, end }) => {
      const text = file.source.text.slice(start, end);
      const code = textLiteral(precompileMacro({ path: file.location, text }));
      return `"${precompiledKey({ name, macro_sql: text })}": ${code},\n`;
    })
  );
  const code = `export const PRECOMPILED: Record<string, string> = {\n${
    [...new Set(lines)].join("")
  }};`;
  return { "lib/generated/macro_code.ts": generatedModule("the built-in macros", code) };
}
