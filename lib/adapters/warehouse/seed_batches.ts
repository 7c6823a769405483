import { resolve } from "node:path";
import type { SeedInfo } from "../../tables/mod.ts";
import type { BulkLoad } from "../driver.ts";

/** Returns a seed's rows, to be read from its file as they are loaded. */
export function seedBatches(
  seed: SeedInfo,
  root: string,
): Pick<BulkLoad, "batches" | "timestamps"> {
  const positions = (test: (column: SeedInfo["columns"][number]) => boolean) =>
    seed.columns.flatMap((column, at) => test(column) ? [at] : []);
  // A column of values such as "1.0" gets an integer type, and that takes no decimal point.
  const whole = positions(({ type, maxPrecision }) => type === "number" && maxPrecision === 0);

  async function* batches(): AsyncIterable<(string | null)[][]> {
    const { fileSource, readSeed } = await import("../../tables/seeds/mod.ts");
    for await (const rows of readSeed(fileSource(resolve(root, seed.path), seed.path), seed)) {
      for (const at of whole) {
        for (const row of rows) if (row[at]?.includes(".")) row[at] = row[at].split(".")[0] || "0";
      }
      yield rows;
    }
  }
  return { batches: batches(), timestamps: positions(({ type }) => type === "datetime") };
}
