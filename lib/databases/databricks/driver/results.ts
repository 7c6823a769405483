import { KeptRows, type QueryResult, type RowRoom } from "../../../adapters/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";
import type { Session } from "./session.ts";
import { type ColumnInfo, columnOf, valueOf } from "./values.ts";

interface Chunk {
  data_array?: (string | null)[][];
  next_chunk_index?: number;
}

/** What the API says of a statement. */
export interface StatementAnswer {
  statement_id: string;
  status?: { state?: string; error?: { message?: string } };
  manifest?: { schema?: { columns?: ColumnInfo[] }; total_row_count?: number; truncated?: boolean };
  result?: Chunk;
}

/** Reads the result of a statement that has succeeded, fetching only the chunks that are wanted. */
export async function readResult(
  session: Session,
  { statement_id: id, manifest = {}, result = {} }: StatementAnswer,
  room: RowRoom,
  signal: AbortSignal,
): Promise<QueryResult> {
  const columns = (manifest.schema?.columns ?? []).map(columnOf);
  const kept = new KeptRows(room);
  for (let chunk = result;;) {
    for (const row of chunk.data_array ?? []) {
      if (!kept.isFull) kept.add(row.map((cell, at) => valueOf(cell, columns[at].type)));
    }
    const next = chunk.next_chunk_index;
    if (kept.isFull || !next) break;
    const path = `statements/${encodeURIComponent(id)}/result/chunks/${next}`;
    chunk = await session.call<Chunk>({ path, signal });
  }
  const { rows } = kept;
  if (!kept.isFull && (manifest.truncated || rows.length < (manifest.total_row_count ?? 0))) {
    throw new SluiceError("Database", `Databricks gave only ${rows.length} of the query's rows`, {
      hint: "Select fewer rows or columns, or run the command again.",
    });
  }
  return { response: { _message: "OK", query_id: id }, columns, rows };
}
