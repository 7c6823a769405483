import { Buffer } from "node:buffer";
import type { BulkLoad } from "../../../adapters/mod.ts";
import { stringLiteral } from "../literals.ts";

/** Snowflake advises statements of under 1 MB, and has limited a `values` list to this many rows. */
const MAX_BYTES = 1_000_000;
const MAX_ROWS = 16_384;

const cellSql = (cell: string | null) => cell === null ? "null" : stringLiteral(cell);

/**
 * Regroups rows into `insert` statements, the first of which empties the table. A row that is over
 * the limit by itself goes alone.
 */
export async function* insertStatements(
  { table, columns, batches }: BulkLoad,
): AsyncIterable<{ sql: string; count: number }> {
  const into = `into ${table} (${columns}) values\n`;
  let verb = "insert overwrite";
  const room = MAX_BYTES - Buffer.byteLength(`${verb} ${into}`);
  let rows: string[] = [];
  let used = 0;
  const statement = () => ({ sql: `${verb} ${into}${rows.join()}`, count: rows.length });
  for await (const batch of batches) {
    for (const row of batch) {
      const text = `(${row.map(cellSql).join()})`;
      const size = Buffer.byteLength(text) + 1;
      if (rows.length === MAX_ROWS || rows.length > 0 && used + size > room) {
        yield statement();
        [rows, used, verb] = [[], 0, "insert"];
      }
      rows.push(text);
      used += size;
    }
  }
  if (rows.length > 0) yield statement();
}
