import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { decodeChunks, decodeText, detectEncoding, type Encoding } from "../../lib/files/mod.ts";

const CLEAN = `select 'café' as a,\n${"  1 as b,\n".repeat(9)}  'naïve' as c\n`;
const WINDOWS = CLEAN.replaceAll("\n", "\r\n");

const SAVED: Record<string, [bytes: Uint8Array, guess?: Encoding]> = {
  "UTF-8": [Buffer.from(CLEAN)],
  "UTF-8 with a mark and CRLF": [Buffer.from(`\uFEFF${WINDOWS}`)],
  "classic Mac line ends": [Buffer.from(CLEAN.replaceAll("\n", "\r"))],
  "UTF-16LE with a mark": [Buffer.from(`\uFEFF${WINDOWS}`, "utf16le")],
  "UTF-16BE with a mark": [Buffer.from(`\uFEFF${CLEAN}`, "utf16le").swap16()],
  "UTF-16LE without a mark": [Buffer.from(CLEAN, "utf16le"), "utf-16le"],
  "UTF-16BE without a mark": [Buffer.from(CLEAN, "utf16le").swap16(), "utf-16be"],
  "Windows-1252": [Buffer.from(WINDOWS, "latin1"), "windows-1252"],
};

async function* inChunks(bytes: Uint8Array, size: number): AsyncIterable<Uint8Array> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

for (const [name, [bytes, guess]] of Object.entries(SAVED)) {
  Deno.test(`a file in ${name} reads as the clean one, whole or in chunks of any size`, async () => {
    const { text, guessedEncoding } = decodeText(bytes);
    assert.deepEqual([text, guessedEncoding], [CLEAN, guess]);
    for (const size of [1, 3, 70, 4096]) {
      const { encoding, guessed } = await detectEncoding(inChunks(bytes, size));
      assert.equal(guessed ? encoding : undefined, guess);
      assert.equal(
        (await Array.fromAsync(decodeChunks(inChunks(bytes, size), encoding))).join(""),
        CLEAN,
      );
    }
  });
}

Deno.test("Windows-1252 is told from Latin-1, and noticed in a stream's last byte", async () => {
  assert.equal(decodeText(Uint8Array.of(0x80, 0x93, 0x94)).text, "€“”");
  const bytes = Buffer.from(`${"a".repeat(500)}é`, "latin1");
  assert.equal((await detectEncoding(inChunks(bytes, 100))).encoding, "windows-1252");
});
