import { globSync } from "node:fs";
import { join } from "node:path";
import type { MacroPackage } from "../../lib/adapters/mod.ts";
import { ROOT } from "../checkout.ts";
import { type GeneratedFiles, generatedModule, textLiteral } from "./generated_module.ts";

/** The macros of one folder, and the name of their module. */
interface MacroFolder extends MacroPackage {
  name: string;
  folder: string;
}

/** Reads the built-in macros, and those of each database. */
export function macroFolders(): MacroFolder[] {
  const databases = filesIn("lib/databases", "*/macros").map((path) => {
    const [name] = path.split("/");
    return { name, package: `dbt_${name}`, folder: `lib/databases/${path}` };
  });
  return [{ name: "dbt", package: "dbt", folder: "lib/macros" }, ...databases].map((each) => ({
    ...each,
    files: Object.fromEntries(
      filesIn(each.folder, "**/*.sql").map((path) => [
        `macros/${path}`,
        Deno.readTextFileSync(join(ROOT, each.folder, path)).replaceAll("\r\n", "\n"),
      ]),
    ),
  }));
}

/** Returns a module for each folder of macros. JSR refuses a package that imports text. */
export function macroModules(): GeneratedFiles {
  return Object.fromEntries(
    macroFolders().map(({ name, folder, package: packageName, files }) => {
      const entries = Object.entries(files).map(([path, text]) =>
        `"${path}": ${textLiteral(text)},`
      );
      const code = [
        "export const MACROS: { package: string; files: Record<string, string> } = {",
        `package: "${packageName}",`,
        "files: {",
        ...entries,
        "}};",
      ];
      return [`lib/generated/macros/${name}.ts`, generatedModule(folder, code.join("\n"))];
    }),
  );
}

function filesIn(folder: string, pattern: string): string[] {
  return globSync(pattern, { cwd: join(ROOT, folder) })
    .map((path) => path.replaceAll("\\", "/")).sort();
}
