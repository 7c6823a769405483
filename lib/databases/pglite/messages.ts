import type { RowRoom } from "../../adapters/mod.ts";
import type { ServerError } from "../postgres/errors.ts";
import type { Outcome, Rows } from "../postgres/result.ts";

/** Which database to open. */
export interface PgliteSettings {
  /** Without a folder, the database is in memory. */
  dataFolder?: string;
  database: string;
  searchPath: string | null;
}

/** What the thread that runs PGlite is asked to do. */
export type Request =
  | { op: "open"; settings: PgliteSettings }
  | { op: "query"; sql: string; room: RowRoom }
  | { op: "copy"; sql: string; text: string }
  | { op: "close" };

/** Its answer. The rows are those of the last statement. */
export interface Reply {
  outcomes: Outcome[];
  rows: Rows;
  /** Set if the result passed its limit. */
  rowsWithinLimit?: number;
  inTransaction: boolean;
  error?: ServerError;
}

/** Returns the part of an error that can go to another thread. */
export function describeError(thrown: unknown): ServerError {
  const { message = String(thrown), code, position, detail, hint, where } = thrown as ServerError;
  if (thrown instanceof Deno.errors.NotCapable) return { message, code: thrown.name };
  return { message, code, position, detail, hint, where };
}
