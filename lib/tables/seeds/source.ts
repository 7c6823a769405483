import { fileError } from "../../files/mod.ts";

/** The bytes of a seed. They are read more than once. */
export interface SeedSource {
  /** The path that messages show. */
  path: string;
  /** The absolute path, if the seed is a file on disk. */
  location?: string;
  open(): AsyncIterable<Uint8Array>;
}

const CHUNK_BYTES = 64 * 1024;

/** Reads a seed from the file at `location`, and calls it `path` in messages. */
export function fileSource(location: string, path: string): SeedSource {
  async function* open(): AsyncIterable<Uint8Array> {
    try {
      using file = await Deno.open(location);
      for (;;) {
        const chunk = new Uint8Array(CHUNK_BYTES);
        const size = await file.read(chunk);
        if (size === null) return;
        yield chunk.subarray(0, size);
      }
    } catch (thrown) {
      throw fileError("read", path, thrown);
    }
  }
  return { path, location, open };
}
