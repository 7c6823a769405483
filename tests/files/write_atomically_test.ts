import assert from "node:assert/strict";
import { writeFileAtomically } from "../../lib/files/mod.ts";
import { TempFolder } from "./temp_folder.ts";

Deno.test("chunks of text and bytes are written in order, into a new folder", () => {
  using folder = new TempFolder();
  writeFileAtomically(folder.path("a/b/c"), ["é", Uint8Array.of(33), "x".repeat(300_000), "y"]);
  assert.equal(folder.read("a/b/c"), `é!${"x".repeat(300_000)}y`);
});

Deno.test("a write that fails half way leaves the old file and no draft", () => {
  using folder = new TempFolder({ file: "old" });
  function* chunks(): Iterable<string> {
    yield "x".repeat(300_000);
    throw new Error("no more");
  }
  assert.throws(() => writeFileAtomically(folder.path("file"), chunks()), /no more/);
  assert.deepEqual([folder.read("file"), folder.names()], ["old", ["file"]]);
});

Deno.test("a link is replaced, and what it pointed to is untouched", () => {
  using folder = new TempFolder({ victim: "kept" });
  folder.link("file", "victim");
  writeFileAtomically(folder.path("file"), "new");
  assert.deepEqual([folder.read("file"), folder.read("victim")], ["new", "kept"]);
});

Deno.test("a file in the way of a folder is explained", () => {
  using folder = new TempFolder({ target: "" });
  assert.throws(
    () => writeFileAtomically(folder.path("target/a"), ""),
    /Cannot write ".*target.a": a file/,
  );
});
