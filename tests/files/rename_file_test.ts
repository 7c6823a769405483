import assert from "node:assert/strict";
import { renameFile } from "../../lib/files/mod.ts";
import { TempFolder } from "./temp_folder.ts";

/** Stands for Windows, where a reader holds the file for so many milliseconds. */
function heldFor(milliseconds: number, message: string) {
  const system = {
    waited: 0,
    readersBlock: true,
    rename(from: string, to: string): void {
      if (system.waited < milliseconds) throw new Error(message);
      Deno.renameSync(from, to);
    },
    pause: (time: number) => system.waited += time,
  };
  return system;
}

Deno.test("a rename waits for a reader on Windows", () => {
  for (const message of ["Access is denied. (os error 5)", "In use. (os error 32)"]) {
    using folder = new TempFolder({ draft: "new", file: "old" });
    renameFile(folder.path("draft"), folder.path("file"), heldFor(500, message));
    assert.deepEqual([folder.names(), folder.read("file")], [["file"], "new"]);
  }
});

Deno.test("a rename gives up on a reader that stays, and waits for no other failure", () => {
  const [held, full] = [5, 112].map((code) => heldFor(Infinity, `(os error ${code})`));
  assert.throws(() => renameFile("a", "b", held), /os error 5/);
  assert.throws(() => renameFile("a", "b", full), /os error 112/);
  assert.ok(held.waited < 3000);
  assert.equal(full.waited, 0);
});

Deno.test("a file is replaced while this process reads it", () => {
  using folder = new TempFolder({ draft: "new", file: "old" });
  using _reader = Deno.openSync(folder.path("file"));
  renameFile(folder.path("draft"), folder.path("file"));
  assert.equal(folder.read("file"), "new");
});
