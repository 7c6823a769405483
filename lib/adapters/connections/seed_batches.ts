import type { SeedInfo } from "../../tables/mod.ts";
import type { BulkLoad } from "../contract/driver.ts";

/** Returns a seed's rows, to be read from its file as they are loaded. */
export function seedBatches(seed: SeedInfo): Pick<BulkLoad, "batches" | "timestamps"> {
  async function* batches(): AsyncIterable<(string | null)[][]> {
    const { fileSource, readSeed } = await import("../../tables/seeds/mod.ts");
    yield* readSeed(fileSource(seed.location ?? seed.path, seed.path), seed);
  }
  const timestamps = seed.columns.flatMap(({ type }, at) => type === "datetime" ? [at] : []);
  return { batches: batches(), timestamps };
}
