import { globSync } from "node:fs";
import { parse } from "node:path";
import { fileURLToPath } from "node:url";
import type { DataRecord } from "../../lib/python/mod.ts";
import type { Stage } from "./stage.ts";

/** What each file in emulators/ exports. The file is named for the adapter's `type`. */
interface Emulator {
  /** Starts it on loopback, and returns a target that reaches it, without `type` and `schema`. */
  start(stage: Stage): Promise<DataRecord>;
}

const FOLDER = new URL("emulators/", import.meta.url);

/** Returns the warehouses that have an emulator. */
export function emulatorNames(): string[] {
  return globSync("*.ts", { cwd: fileURLToPath(FOLDER) }).map((file) => parse(file).name).sort();
}

/** Starts a warehouse's emulator, which lasts as long as `stage`, and returns its target. */
export async function startEmulator(name: string, stage: Stage): Promise<DataRecord> {
  const emulator: Emulator = await import(new URL(`${name}.ts`, FOLDER).href);
  return { type: name, ...await emulator.start(stage) };
}
