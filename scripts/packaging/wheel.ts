import { createHash } from "node:crypto";
import { join } from "node:path";
import { zipSync } from "fflate";
import { type Files, within } from "./bundle_program.ts";
import { nativeFiles } from "./native_files.ts";
import { DENO_FLAGS, DENO_VERSION, launcher, PACKAGE } from "./package_facts.ts";
import { PLATFORMS } from "./platforms.ts";

const lines = (...all: string[]): Uint8Array => new TextEncoder().encode(`${all.join("\n")}\n`);

/** Writes one target's Python wheel into `folder`, and returns its path. */
export async function writeWheel(program: Files, target: string, folder: string): Promise<string> {
  const { name, version, license, summary } = PACKAGE;
  const tag = `py3-none-${PLATFORMS[target].wheel}`;
  const info = `${name}-${version}.dist-info`;
  const files: Files = new Map([
    ...within(`${name}/program`, program),
    ...within(`${name}/program/native`, await nativeFiles(target)),
    [`${name}/__init__.py`, launcher("launch.py")],
    [`${name}/__main__.py`, lines("from . import main", "", "main()")],
    [`${name}/deno_arguments.py`, lines(`ARGUMENTS = ${JSON.stringify(["run", ...DENO_FLAGS])}`)],
    [`${info}/entry_points.txt`, lines("[console_scripts]", `sluice = ${name}:main`)],
    [
      `${info}/WHEEL`,
      lines("Wheel-Version: 1.0", `Generator: ${name}`, "Root-Is-Purelib: false", `Tag: ${tag}`),
    ],
    [
      `${info}/METADATA`,
      lines(
        "Metadata-Version: 2.1",
        `Name: ${name}`,
        `Version: ${version}`,
        `Summary: ${summary}`,
        `License: ${license}`,
        "Classifier: Private :: Do Not Upload",
        "Requires-Python: >=3.10",
        `Requires-Dist: deno==${DENO_VERSION}`,
      ),
    ],
  ]);
  const record = Array.from(
    files,
    ([path, bytes]) =>
      `${path},sha256=${createHash("sha256").update(bytes).digest("base64url")},${bytes.length}`,
  );
  files.set(`${info}/RECORD`, lines(...record, `${info}/RECORD,,`));
  const path = join(folder, `${name}-${version}-${tag}.whl`);
  Deno.writeFileSync(path, zipSync(Object.fromEntries(files), { level: 3 }));
  return path;
}
