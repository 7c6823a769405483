import type { SeedInfo, SeedRow } from "../seed_info.ts";
import { cellReader, content } from "./cells.ts";
import type { CsvRecord } from "./records.ts";
import { refusal } from "./refusal.ts";
import { isSkipped, tableRecords } from "./rows.ts";
import { literalText, unquoted } from "./sniffed_cells.ts";
import type { SeedSource } from "./source.ts";

/**
 * Reads an inspected seed again, and yields its rows in batches that a database can take in bulk.
 * `asWritten` is for `seedTable`: it keeps the ".0" of whole numbers.
 */
export async function* readSeed(
  source: SeedSource,
  { columns, layout, rowCount, singleQuotes = false, sniffedText }: SeedInfo,
  { asWritten = false }: { asWritten?: boolean } = {},
): AsyncIterable<SeedRow[]> {
  const readers = columns.map((column) => cellReader(column, asWritten));
  const mayBeQuoted = columns.map(({ type }) => sniffedText !== undefined && type === "text");
  const isLiteral = columns.map(({ name }) => sniffedText?.includes(name));
  const changed = (line: number): never => {
    throw refusal(source.path, line, "The seed changed while it was being loaded", "Run again.");
  };
  const convert = ({ cells, line }: CsvRecord): SeedRow =>
    readers.map((read, at) => {
      if (at >= cells.length) return null;
      const cell = mayBeQuoted[at] ? unquoted(cells[at], singleQuotes) : cells[at];
      if (isLiteral[at]) return literalText(cell);
      const text = content(cell);
      return text === null ? null : read(text, cell) ?? changed(line);
    });

  let headerWidth: number | undefined;
  let count = 0;
  for await (const batch of tableRecords(source, layout)) {
    const rows: SeedRow[] = [];
    for (const record of batch) {
      if (headerWidth === undefined) headerWidth = record.cells.length;
      else if (!isSkipped(record, headerWidth, layout)) rows.push(convert(record));
    }
    count += rows.length;
    if (rows.length > 0) yield rows;
  }
  if (count !== rowCount) changed(layout.headerLine);
}
