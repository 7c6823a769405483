import { basename, extname, resolve } from "node:path";
import { SluiceError } from "../errors/mod.ts";
import { writeFileAtomically } from "../files/mod.ts";
import { requireAccess, requireRealPath } from "../permissions/mod.ts";
import type { EngineOptions } from "./engine.ts";

/** Only data: a template may not write SQL, YAML or a script, which something would later run. */
const EXTENSIONS: readonly string[] = [".csv", ".tsv", ".txt", ".json", ".jsonl", ".ndjson"];

/** Writes what a template gives to `to_csv` or `to_json`, where the grants let it. */
export function exportTable({ cwd, events }: EngineOptions, path: string, text: string): void {
  const location = resolve(cwd, path);
  const refuse = (hint: string): never => {
    throw new SluiceError("Runtime", `A template cannot write the file "${path}"`, { hint });
  };
  if (!EXTENSIONS.includes(extname(location).toLowerCase())) {
    refuse(`End its name with one of: ${EXTENSIONS.join(", ")}.`);
  }
  if (/^sluice_/i.test(basename(location))) {
    refuse('Choose another name. Those that start with "sluice_" are kept for caches.');
  }
  requireAccess({ write: [resolve(location, "..")] }, "to write a template's table");
  requireRealPath("write", location);
  writeFileAtomically(location, events.scrub(text));
}
