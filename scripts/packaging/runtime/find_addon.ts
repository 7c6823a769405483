import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { homedir, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { renameFile } from "../../../lib/files/rename_file.ts";

const ADDON = "duckdb.node";

/**
 * Returns the path of DuckDB's addon for the program in `program`. A wheel has it in native/, an
 * npm package in a dependency, and the executable has it packed.
 */
export function findAddon(program: URL): string {
  const native = fileURLToPath(new URL("native", program));
  if (existsSync(join(native, ADDON))) return join(native, ADDON);
  if (existsSync(join(native, `${ADDON}.gz`))) return join(unpack(native), ADDON);
  const name = `@duckdb/node-bindings-${process.platform}-${process.arch}`;
  for (let folder = dirname(native); folder !== dirname(folder); folder = dirname(folder)) {
    const path = join(folder, "node_modules", name, ADDON);
    if (existsSync(path)) return path;
  }
  throw new Error(`${name} is not installed`);
}

/** The system loads only real files. Runs may race here, so a folder appears whole or not at all. */
function unpack(native: string): string {
  const digest = createHash("sha256").update(readFileSync(join(native, `${ADDON}.gz`)))
    .update(readFileSync(join(native, "VERSION"))).digest("hex");
  const cache = join(
    process.env.XDG_CACHE_HOME || process.env.LOCALAPPDATA || join(homedir(), ".cache"),
    "sluice",
  );
  const folder = join(cache, `duckdb-${digest.slice(0, 16)}`);
  if (existsSync(folder)) return folder;

  let draft: string;
  try {
    mkdirSync(cache, { recursive: true });
    draft = mkdtempSync(`${folder}.`);
  } catch {
    // A name in the shared temporary folder could be anyone's, so this copy serves one run only.
    const own = mkdtempSync(join(tmpdir(), "sluice-duckdb-"));
    addEventListener("unload", () => discard(own));
    return gunzipAll(native, own);
  }
  try {
    renameFile(gunzipAll(native, draft), folder);
  } catch (error) {
    discard(draft);
    if (!existsSync(folder)) throw error;
  }
  return folder;
}

function gunzipAll(from: string, to: string): string {
  for (const name of readdirSync(from).filter((name) => name.endsWith(".gz"))) {
    writeFileSync(
      join(to, name.slice(0, -".gz".length)),
      gunzipSync(readFileSync(join(from, name))),
      { flush: true },
    );
  }
  return to;
}

function discard(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true });
  } catch {
    // Windows keeps a library that is loaded.
  }
}
