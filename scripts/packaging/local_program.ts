import { join } from "node:path";
import { bundleProgram, PROGRAM_ENTRY, within, writeFiles } from "./bundle_program.ts";
import { nativeFiles } from "./native_files.ts";
import { DENO_FLAGS } from "./package_facts.ts";

/** Writes the program for this machine into `folder`, and returns what `deno run` needs for it. */
export async function writeLocalProgram(folder: string): Promise<string[]> {
  const native = within("native", await nativeFiles(Deno.build.target));
  writeFiles(folder, new Map([...await bundleProgram(), ...native]));
  return [...DENO_FLAGS, `--config=${join(folder, "deno.json")}`, join(folder, PROGRAM_ENTRY)];
}
