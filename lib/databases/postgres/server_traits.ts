import type { BulkLoad, Connection, QueryOptions } from "../../adapters/mod.ts";

/** What differs between the servers that speak Postgres's protocol. */
export interface ServerTraits {
  /** Its name in errors. */
  name: string;
  /** The statement that makes a session as new. Without one, every node opens a connection. */
  resetSql: string | null;
  /** Whether to look for a pooler, by comparing `pg_backend_pid()` with what the login said. */
  mayBePooled: boolean;
  /** Loads rows through `connection`, for a server that has no `copy ... from stdin`. */
  load?(
    connection: Connection,
    rows: BulkLoad,
    options: Pick<QueryOptions, "begin">,
  ): Promise<number>;
}

/** Postgres itself. */
export const POSTGRES_TRAITS: ServerTraits = {
  name: "Postgres",
  resetSql: "discard all",
  mayBePooled: true,
};
