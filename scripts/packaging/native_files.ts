import { globSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { extract } from "tar";
import config from "../../deno.json" with { type: "json" };
import { PLATFORMS } from "./platforms.ts";

/** The version of DuckDB's packages on npm. */
export const DUCKDB_VERSION: string = config.imports["@duckdb/node-api"].split("@").at(-1)!;

/** Returns the npm package that holds DuckDB for a target. */
export function duckdbPackage(target: string): string {
  return `@duckdb/node-bindings-${PLATFORMS[target].duckdb}`;
}

/** Returns DuckDB's addon, its library and its licence for one target, by file name. */
export async function nativeFiles(target: string): Promise<Map<string, Uint8Array>> {
  const name = duckdbPackage(target);
  if (target === Deno.build.target) {
    const bindings = createRequire(import.meta.resolve("@duckdb/node-api")).resolve(
      "@duckdb/node-bindings",
    );
    return filesIn(dirname(createRequire(bindings).resolve(`${name}/package.json`)));
  }
  const cwd = Deno.makeTempDirSync({ prefix: "sluice-duckdb-" });
  try {
    const args = ["pack", "--silent", `${name}@${DUCKDB_VERSION}`];
    const { success, stdout } = await new Deno.Command("npm", { args, cwd, stderr: "inherit" })
      .output();
    if (!success) throw new Error(`Cannot download ${name} with npm`);
    await extract({ cwd, file: join(cwd, new TextDecoder().decode(stdout).trim()) });
    return filesIn(join(cwd, "package"));
  } finally {
    Deno.removeSync(cwd, { recursive: true });
  }
}

function filesIn(cwd: string): Map<string, Uint8Array> {
  return new Map(
    globSync(["*duckdb.*", "LICENSE"], { cwd }).map((
      name,
    ) => [name, Deno.readFileSync(join(cwd, name))]),
  );
}
