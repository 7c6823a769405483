import { decodeChunks } from "../../files/mod.ts";
import { refusal } from "./refusal.ts";
import type { SeedSource } from "./source.ts";

/**
 * Refuses a seed that is UTF-8 apart from a few bytes. Taking it for Windows-1252 would garble
 * every other accent in it.
 */
export async function refuseDamagedUtf8(source: SeedSource): Promise<void> {
  let valid = 0;
  let invalid = 0;
  let line = 1;
  for await (const piece of decodeChunks(source.open(), "utf-8")) {
    for (const [character] of piece.matchAll(/\n|\P{ASCII}/gu)) {
      if (character === "\ufffd") invalid++;
      else if (character !== "\n") valid++;
      else if (invalid === 0) line++;
    }
  }
  if (valid < invalid) return;
  throw refusal(
    source.path,
    line,
    "This line is not valid UTF-8, although other text in the seed is",
    "Type the damaged character again, and save the file as UTF-8.",
  );
}
