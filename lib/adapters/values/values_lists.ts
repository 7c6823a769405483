import { Buffer } from "node:buffer";
import type { BulkLoad } from "../contract/driver.ts";

/** Regroups rows into lists for `values`. A row that is over the limit by itself goes alone. */
export async function* valuesLists(
  batches: BulkLoad["batches"],
  cellSql: (cell: string, column: number) => string,
  room: { bytes: number; rows: number },
): AsyncIterable<{ sql: string; count: number }> {
  let rows: string[] = [];
  let used = 0;
  for await (const batch of batches) {
    for (const row of batch) {
      const text = `(${row.map((cell, at) => cell === null ? "null" : cellSql(cell, at)).join()})`;
      const size = Buffer.byteLength(text) + 1;
      if (rows.length === room.rows || rows.length > 0 && used + size > room.bytes) {
        yield { sql: rows.join(), count: rows.length };
        [rows, used] = [[], 0];
      }
      rows.push(text);
      used += size;
    }
  }
  if (rows.length > 0) yield { sql: rows.join(), count: rows.length };
}
