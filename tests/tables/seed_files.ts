import type { SeedInfo, SeedRow } from "../../lib/tables/mod.ts";
import {
  inspectSeed,
  readSeed,
  type SeedOptions,
  type SeedSource,
} from "../../lib/tables/seeds/mod.ts";

/** A seed in memory that arrives in pieces of `chunkSize` bytes. */
export function sourceOf(content: string | Uint8Array, chunkSize = 65_536): SeedSource {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  return {
    path: "seeds/s.csv",
    async *open() {
      for (let at = 0; at < bytes.length; at += chunkSize) yield bytes.subarray(at, at + chunkSize);
    },
  };
}

/** Inspects and reads a whole seed. */
export async function load(
  content: string | Uint8Array,
  options: SeedOptions & { asWritten?: boolean; chunkSize?: number } = {},
): Promise<SeedInfo & { rows: SeedRow[] }> {
  const source = sourceOf(content, options.chunkSize);
  const info = await inspectSeed(source, options);
  return { ...info, rows: (await Array.fromAsync(readSeed(source, info, options))).flat() };
}
