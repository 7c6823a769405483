import { decodeChunks } from "../../files/mod.ts";
import type { SeedLayout } from "../seed_info.ts";
import { filledWidth, isBlank } from "./layout.ts";
import { type CsvRecord, readRecords } from "./records.ts";
import type { SeedSource } from "./source.ts";

/** Reads a seed's records in batches, from the header on. */
export async function* tableRecords(
  source: SeedSource,
  { encoding, delimiter, headerLine }: SeedLayout,
): AsyncIterable<CsvRecord[]> {
  const pieces = decodeChunks(source.open(), encoding);
  for await (const batch of readRecords(source.path, pieces, delimiter)) {
    const wanted = batch[0]?.line < headerLine
      ? batch.filter(({ line }) => line >= headerLine)
      : batch;
    if (wanted.length > 0) yield wanted;
  }
}

/** Whether every cell of a record is empty. */
export function isEmpty({ cells }: CsvRecord): boolean {
  return cells.length === 0 || (cells[0].trim() === "" && filledWidth(cells) === 0);
}

/** Whether a record is no row at all. With a single column, a blank line is how a null is written. */
export function isSkipped(record: CsvRecord, headerWidth: number, layout: SeedLayout): boolean {
  return layout.skipsEmptyRows ? isEmpty(record) : headerWidth > 1 && isBlank(record);
}
