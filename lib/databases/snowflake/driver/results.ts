import { gunzipSync } from "node:zlib";
import type { AdapterResponse } from "../../../adapters/mod.ts";
import type { HttpClient } from "../../../adapters/network/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";
import type { Parameter } from "./session.ts";
import type { RowType } from "./values.ts";

type RawRow = (string | null)[];

/** What the server says of a statement. Rows beyond the first few are in files in cloud storage. */
export interface ResultData {
  queryId?: string;
  getResultUrl?: string;
  sqlState?: string;
  statementTypeId?: number;
  parameters?: Parameter[];
  queryResultFormat?: string;
  rowtype?: RowType[];
  rowset?: RawRow[];
  total?: number;
  chunks?: { url: string; rowCount: number }[];
  chunkHeaders?: Record<string, string>;
  /** The key that the chunks are encrypted with. */
  qrmk?: string;
  stats?: Record<string, number>;
  /** What the driver is to do for a `put` or `get`. */
  command?: string;
  [final: `final${string}`]: string | null | undefined;
}

/** The statement types from `insert` to a multi-table `insert`, whose one row holds counts. */
const [FIRST_DML, LAST_DML] = [0x3000, 0x3500];
const COUNT_COLUMN = /^number of (?:multi-joined )?rows (?:inserted|updated|deleted)/;
const STATISTICS = {
  rows_inserted: "numRowsInserted",
  rows_deleted: "numRowsDeleted",
  rows_updated: "numRowsUpdated",
  rows_duplicates: "numDmlDuplicates",
};

function rowCount({ statementTypeId: type = 0, rowtype = [], rowset, total }: ResultData): number {
  if (type < FIRST_DML || type > LAST_DML) return total ?? -1;
  const counts = rowset?.[0]?.filter((_, at) => COUNT_COLUMN.test(rowtype[at].name)) ?? [];
  return counts.reduce((sum, count) => sum + Number(count), 0);
}

/** Returns a statement's entry in run_results.json. */
export function responseOf(data: ResultData): AdapterResponse {
  const { stats = {}, queryId } = data;
  // `create table as` gives one row, which only says that it worked.
  const rows_affected = stats?.numRowsInserted || rowCount(data);
  const counts = Object.entries(STATISTICS).filter(([, theirs]) => stats?.[theirs] !== undefined);
  return {
    _message: `SUCCESS ${rows_affected}`,
    code: "SUCCESS",
    rows_affected,
    ...queryId && { query_id: queryId },
    ...Object.fromEntries(counts.map(([ours, theirs]) => [ours, stats[theirs]])),
  };
}

function incomplete({ queryId }: ResultData): SluiceError {
  return new SluiceError("Database", `Snowflake sent an incomplete result for query ${queryId}`, {
    hint: "Run the command again, and check any proxy between you and Snowflake's storage.",
  });
}

/** A chunk holds rows with commas between them, and may be compressed without saying so. */
function parseChunk(bytes: Uint8Array): RawRow[] | undefined {
  try {
    const plain = bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes;
    return JSON.parse(`[${new TextDecoder().decode(plain)}]`);
  } catch {
    return undefined;
  }
}

function chunkHeaders({ chunkHeaders, qrmk }: ResultData): Record<string, string> {
  const prefix = "x-amz-server-side-encryption-customer";
  return chunkHeaders ??
    (qrmk ? { [`${prefix}-algorithm`]: "AES256", [`${prefix}-key`]: qrmk } : {});
}

/** Yields a result's rows a chunk at a time, and downloads each only when it is asked for. */
export async function* rowChunks(
  data: ResultData,
  http: HttpClient,
  signal: AbortSignal,
): AsyncIterable<RawRow[]> {
  const [rowset, chunks, total] = [data.rowset ?? [], data.chunks ?? [], data.total ?? 0];
  // This also refuses a result in another format, which has no `rowset`.
  const promised = chunks.reduce((sum, { rowCount }) => sum + rowCount, rowset.length);
  if (promised < total) throw incomplete(data);
  yield rowset;
  for (const { url, rowCount } of chunks) {
    let rows: RawRow[] | undefined;
    const reply = await http.send({
      url,
      headers: chunkHeaders(data),
      triesAgain({ ok, bytes }): boolean | undefined {
        rows = ok ? parseChunk(bytes) : undefined;
        return ok ? rows?.length !== rowCount : undefined;
      },
      signal,
    });
    if (!reply.ok) throw reply.unexpected();
    if (rows?.length !== rowCount) throw incomplete(data);
    yield rows;
  }
}
