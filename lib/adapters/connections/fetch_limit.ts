import { SluiceError } from "../../errors/mod.ts";
import type { QueryResult } from "../contract/driver.ts";
import { type RowRoom, TooManyRowsError } from "../contract/kept_rows.ts";

/** How much a template may fetch. */
export interface FetchLimit {
  /** The most rows that one query may fetch into a template. */
  maxRows?: number;
  /** Says how to raise `maxRows`. */
  maxRowsHint?: string;
}

const DEFAULT_MAX_ROWS = 5_000_000;
/** The memory that a result may take at the default, which leaves room for the rest within 2 GB. */
const DEFAULT_MAX_BYTES = 1_300_000_000;

/** Fetches up to `wanted` rows through `query`, and refuses a result that passes the limit. */
export async function fetchWithin(
  { maxRows = DEFAULT_MAX_ROWS, maxRowsHint = "" }: FetchLimit,
  wanted: number,
  query: (room: RowRoom) => Promise<QueryResult>,
): Promise<QueryResult> {
  const bytes = DEFAULT_MAX_BYTES * Math.max(1, maxRows / DEFAULT_MAX_ROWS);
  try {
    const keepRows = Math.min(wanted, maxRows + 1);
    const result = await query({ keepRows, limit: { rows: maxRows, bytes } });
    // A driver need not heed `limit`.
    if (result.rows.length > maxRows) throw new TooManyRowsError(maxRows);
    return result;
  } catch (error) {
    if (!(error instanceof TooManyRowsError)) throw error;
    const rows = `${error.rows.toLocaleString("en-US")} rows${
      error.rows < maxRows ? " of this size" : ""
    }`;
    throw new SluiceError(
      "Runtime",
      `The query gives more than the ${rows} that a template may fetch`,
      {
        hint: `Filter or aggregate the rows in SQL. ${maxRowsHint}`.trim(),
      },
    );
  }
}
