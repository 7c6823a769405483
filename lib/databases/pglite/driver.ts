import { join } from "node:path";
import { type Driver, Mutex } from "../../adapters/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import { PgliteConnection } from "./connection.ts";
import { Engine } from "./engine.ts";
import type { PgliteSettings } from "./messages.ts";

/** Locks a data folder, which PGlite does not do, although two users would corrupt it. */
function lockFolder(folder: string): Deno.FsFile {
  Deno.mkdirSync(folder, { recursive: true });
  const file = Deno.openSync(join(folder, "sluice.lock"), { create: true, write: true });
  if (file.tryLockSync(true)) return file;
  file.close();
  throw new SluiceError("Database", `The PGlite folder "${folder}" is in use by another run`, {
    hint: 'Wait for that run, or give this target another "path".',
  });
}

/** Starts PGlite on a database. */
export async function openPglite(settings: PgliteSettings): Promise<Driver> {
  using cleanup = new DisposableStack();
  if (settings.dataFolder) cleanup.use(lockFolder(settings.dataFolder));
  const engine = cleanup.adopt(new Engine(), (engine) => engine.stop("PGlite was closed"));
  const { error } = await engine.ask({ op: "open", settings });
  if (error?.code === "NotCapable") throw new SluiceError("Permission", error.message);
  if (error) {
    const message = `Cannot open database "${settings.database}" in PGlite: ${error.message}`;
    throw new SluiceError("Database", message, {
      hint: 'Check "path" and "dbname" in profiles.yml.',
    });
  }
  const resources = cleanup.move();
  const turns = new Mutex();
  return {
    transactions: "implicit",
    connect: () => Promise.resolve(new PgliteConnection(engine, turns)),
    async close() {
      using _resources = resources;
      if (!engine.stopped) await engine.ask({ op: "close" });
    },
  };
}
