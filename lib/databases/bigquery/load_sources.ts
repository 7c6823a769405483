import type { BulkLoad } from "../../adapters/mod.ts";
import { requireRealPath } from "../../permissions/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import type { SeedInfo } from "../../tables/mod.ts";
import { fileSource, readSeed } from "../../tables/seeds/mod.ts";

/** The bytes of a load job, and the settings that say how to read them. */
export interface LoadSource {
  format: DataRecord;
  open(): AsyncIterable<Uint8Array>;
}

/** Returns a file as it is. */
export function plainFile(location: string, shown = location): LoadSource {
  requireRealPath("read", location);
  return { format: {}, open: () => fileSource(location, shown).open() };
}

/** Returns rows as JSON, one a line. Unlike CSV, that tells an empty text from a null. */
export function jsonRows(names: string[], batches: () => BulkLoad["batches"]): LoadSource {
  async function* open(): AsyncIterable<Uint8Array> {
    for await (const rows of batches()) {
      const objects = rows.map((row) =>
        Object.fromEntries(names.map((name, at) => [name, row[at]]))
      );
      yield new TextEncoder().encode(objects.map((each) => `${JSON.stringify(each)}\n`).join(""));
    }
  }
  return { format: { sourceFormat: "NEWLINE_DELIMITED_JSON" }, open };
}

/**
 * Returns a seed's file for BigQuery to parse, as dbt does. A file that BigQuery would misread, for
 * its encoding, layout or local notation, goes as the rows that Sluice reads from it.
 */
export function seedSource(seed: SeedInfo, delimiter: string): LoadSource {
  const { layout, columns, path, location = path } = seed;
  const adjusted = seed.notices.some(({ name }) => name === "SeedLayoutAdjusted");
  const isPlain = layout.encoding === "utf-8" && layout.delimiter === delimiter &&
    layout.headerLine === 1 && !adjusted && !columns.some(({ notation }) => notation);
  if (!isPlain) {
    return jsonRows(
      columns.map(({ name }) => name),
      () => readSeed(fileSource(location, path), seed),
    );
  }
  const format = { skipLeadingRows: 1, fieldDelimiter: delimiter, allowQuotedNewlines: true };
  return { ...plainFile(location, path), format: { sourceFormat: "CSV", ...format } };
}
