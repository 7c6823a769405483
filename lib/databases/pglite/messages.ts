import type { ServerError } from "../postgres/errors.ts";
import type { Outcome } from "../postgres/result.ts";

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
  | { op: "query"; sql: string; keepRows: number }
  | { op: "copy"; sql: string; text: string }
  | { op: "close" };

/** Its answer. The rows are those of the last statement, as the server's text. */
export interface Reply {
  outcomes: Outcome[];
  rows: (string | null)[][];
  inTransaction: boolean;
  error?: ServerError;
}
