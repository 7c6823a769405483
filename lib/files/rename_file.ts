/** About two seconds in all. A reader of an artifact, or a virus scanner, is done by then. */
const PAUSES_MS: readonly number[] = [5, 10, 20, 40, 80, 160, 320, 640, 640];

/** What renaming needs of the operating system. */
export interface Renamer {
  /** Whether a file cannot be replaced or moved while another process has it open. */
  readersBlock: boolean;
  rename(from: string, to: string): void;
  pause(milliseconds: number): void;
}

const THIS_SYSTEM: Renamer = {
  readersBlock: Deno.build.os === "windows",
  rename: (from, to) => Deno.renameSync(from, to),
  pause: (time) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, time),
};

/** Renames a file or folder. On Windows, it waits for a reader that is in the way. */
export function renameFile(from: string, to: string, system: Renamer = THIS_SYSTEM): void {
  for (const pause of system.readersBlock ? PAUSES_MS : []) {
    try {
      return system.rename(from, to);
    } catch (thrown) {
      if (!mayBeReader(thrown)) throw thrown;
      system.pause(pause);
    }
  }
  system.rename(from, to);
}

/** Windows denies access (5), or reports a sharing (32) or lock (33) violation. */
function mayBeReader(thrown: unknown): boolean {
  return thrown instanceof Error && /\(os error (5|32|33)\)/.test(thrown.message);
}
