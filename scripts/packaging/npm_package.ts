import { join } from "node:path";
import { create } from "tar";
import { type Files, within, writeFiles } from "./bundle_program.ts";
import { DUCKDB_VERSION, duckdbPackage } from "./native_files.ts";
import { DENO_FLAGS, DENO_VERSION, launcher, PACKAGE } from "./package_facts.ts";
import { PLATFORMS } from "./platforms.ts";

/** Writes the npm package, which serves every system, into `folder`. Returns its path. */
export async function writeNpmPackage(program: Files, folder: string): Promise<string> {
  const { name, version, license, summary } = PACKAGE;
  const manifest = {
    ...{ name, version, license, description: summary },
    // It is installed by path, and claims no name in a registry.
    private: true,
    bin: { sluice: "sluice.cjs" },
    dependencies: { deno: DENO_VERSION },
    // npm installs only the one for the system at hand.
    optionalDependencies: Object.fromEntries(
      Object.keys(PLATFORMS).map((target) => [duckdbPackage(target), DUCKDB_VERSION]),
    ),
  };
  const json = (data: unknown): Uint8Array =>
    new TextEncoder().encode(JSON.stringify(data, null, 2));
  const cwd = Deno.makeTempDirSync({ prefix: "sluice-npm-" });
  try {
    writeFiles(
      join(cwd, "package"),
      new Map([
        ["package.json", json(manifest)],
        ["sluice.cjs", launcher("sluice.cjs")],
        ["deno_arguments.json", json(["run", ...DENO_FLAGS])],
        ...within("program", program),
      ]),
    );
    const file = join(folder, `${name}-${version}.tgz`);
    await create({ cwd, file, gzip: { level: 4 }, portable: true }, ["package"]);
    return file;
  } finally {
    Deno.removeSync(cwd, { recursive: true });
  }
}
