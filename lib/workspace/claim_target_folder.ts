import { join } from "node:path";
import { fileError } from "../files/mod.ts";
import type { Workspace } from "./workspace.ts";

/**
 * Marks the target folder as in use until the result is disposed of, and warns if it is already.
 * It does not refuse, because orchestrators run different selections side by side on purpose. The
 * operating system drops the lock of a process that dies.
 */
export function claimTargetFolder({ targetFolder, events }: Workspace): Disposable {
  using cleanup = new DisposableStack();
  const path = join(targetFolder, "sluice.lock");
  let file: Deno.FsFile;
  try {
    Deno.mkdirSync(targetFolder, { recursive: true });
    file = cleanup.use(Deno.openSync(path, { create: true, write: true }));
  } catch (thrown) {
    throw fileError("write", path, thrown);
  }
  if (isTaken(file)) {
    events.warn(
      "TargetFolderInUse",
      `Another run is using ${targetFolder}, and the one that ends last keeps its artifacts. ` +
        "Give each its own --target-path, and do not let both build the same node.",
    );
  }
  return cleanup.move();
}

function isTaken(file: Deno.FsFile): boolean {
  try {
    return !file.tryLockSync(true);
  } catch {
    // Some network file systems have no locks.
    return false;
  }
}
