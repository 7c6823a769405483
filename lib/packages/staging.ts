import { join } from "node:path";
import { diskTree, isMissing, renameFile } from "../files/mod.ts";

/** Loaders skip folders whose names start with two underscores. */
const PREFIX = "__staging_";

/**
 * A work area inside the packages folder. It is on the same disk, so that installing is a matter
 * of renaming, and it needs no permission beyond that folder.
 */
export class Staging implements Disposable {
  readonly #name = PREFIX + crypto.randomUUID().slice(0, 8);
  #scratches = 0;
  #createdFolder = false;

  /** `folder` is the absolute folder of the installed packages. */
  constructor(readonly folder: string) {}

  /** Creates an empty folder that lasts until the staging is disposed of. */
  scratch(): string {
    this.#createdFolder ||= !diskTree(this.folder).exists("");
    const path = join(this.folder, this.#name, String(this.#scratches++));
    Deno.mkdirSync(path, { recursive: true });
    return path;
  }

  /**
   * Replaces the installed packages by what `prepared` holds, and runs `finish`. If any of it
   * fails, everything is put back. `isPackage` tells what may be removed.
   */
  swapIn(prepared: string, isPackage: (name: string) => boolean, finish: () => void): void {
    const retired = this.scratch();
    const moves: [from: string, to: string][] = [];
    const move = (name: string, from: string, to: string): void => {
      renameFile(join(from, name), join(to, name));
      moves.push([join(from, name), join(to, name)]);
    };
    try {
      for (const name of namesIn(this.folder)) {
        const isOld = name !== this.#name && (name.startsWith(PREFIX) || isPackage(name));
        if (isOld) move(name, this.folder, retired);
      }
      for (const name of namesIn(prepared)) move(name, prepared, this.folder);
      finish();
    } catch (thrown) {
      for (const [from, to] of moves.reverse()) renameFile(to, from);
      throw thrown;
    }
    this.#createdFolder = false;
  }

  [Symbol.dispose](): void {
    if (this.#scratches === 0) return;
    try {
      Deno.removeSync(join(this.folder, this.#name), { recursive: true });
      if (this.#createdFolder && namesIn(this.folder).length === 0) Deno.removeSync(this.folder);
    } catch (thrown) {
      if (!isMissing(thrown)) throw thrown;
    }
  }
}

function namesIn(folder: string): string[] {
  return Array.from(Deno.readDirSync(folder), ({ name }) => name);
}
