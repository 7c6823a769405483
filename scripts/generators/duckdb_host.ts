import { join } from "node:path";
import { ROOT } from "../checkout.ts";
import { type GeneratedFiles, generatedModule, textLiteral } from "./generated_module.ts";

const FOLDER = "lib/databases/duckdb/python/script";
/** Each imports only those before it, and the last has `main`. */
const MODULES = ["channel", "values", "models", "sessions", "server"];

/** Returns the module that holds the script with which Python hosts DuckDB. */
export function duckDbHost(): GeneratedFiles {
  const entries = MODULES.map((name) => {
    const code = Deno.readTextFileSync(join(ROOT, FOLDER, `${name}.py`));
    return `["sluice_${name}", ${textLiteral(code)}],`;
  });
  const code = ["export const MODULES: [name: string, code: string][] = [", ...entries, "];"];
  return { "lib/generated/duckdb_host.ts": generatedModule(FOLDER, code.join("\n")) };
}
