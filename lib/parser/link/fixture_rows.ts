import { type Data, type DataRecord, mappingData } from "../../python/mod.ts";

const CELL = /(?:"((?:[^"]|"")*)")?([^,\r\n]*)(,|\r\n|\r|\n|$)/gy;

/**
 * Reads CSV text as Python's `csv.DictReader` does, which never refuses a line: a short row is
 * filled with nulls, surplus cells are listed under the key null, and a quote inside a cell is part
 * of it.
 */
export function csvRows(text: string): DataRecord[] {
  const lines: string[][] = [];
  let cells: string[] = [];
  for (const [whole, quoted = "", plain, end] of text.matchAll(CELL)) {
    if (end === "," || cells.length > 0 || whole !== end) {
      cells.push(quoted.replaceAll('""', '"') + plain);
    }
    if (end === "," || cells.length === 0) continue;
    lines.push(cells);
    cells = [];
  }
  const [header = [], ...rows] = lines;
  return rows.map((row) => {
    const pairs = header.map((name, at): [Data, Data] => [name, row[at] ?? null]);
    if (row.length > header.length) pairs.push([null, row.slice(header.length)]);
    return mappingData(pairs) as DataRecord;
  });
}
