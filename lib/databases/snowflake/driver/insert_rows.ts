import { Buffer } from "node:buffer";
import { type BulkLoad, valuesLists } from "../../../adapters/mod.ts";
import { stringLiteral } from "../literals.ts";

/** Snowflake advises statements of under 1 MB, and has limited a `values` list to this many rows. */
const MAX_BYTES = 1_000_000;
const MAX_ROWS = 16_384;

/**
 * Regroups rows into `insert` statements, the first of which empties the table. A row that is over
 * the limit by itself goes alone.
 */
export async function* insertStatements(
  { table, columns, batches }: BulkLoad,
): AsyncIterable<{ sql: string; count: number }> {
  const into = `into ${table} (${columns}) values\n`;
  let verb = "insert overwrite";
  const room = { bytes: MAX_BYTES - Buffer.byteLength(`${verb} ${into}`), rows: MAX_ROWS };
  for await (const { sql, count } of valuesLists(batches, stringLiteral, room)) {
    yield { sql: `${verb} ${into}${sql}`, count };
    verb = "insert";
  }
}
