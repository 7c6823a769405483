/** What differs between the servers that speak Postgres's protocol. */
export interface ServerTraits {
  /** Its name in errors. */
  name: string;
  /** The statement that makes a session as new. Without one, every node opens a connection. */
  resetSql: string | null;
  /** Whether to look for a pooler, by comparing `pg_backend_pid()` with what the login said. */
  mayBePooled: boolean;
  /** Its own name for a result column's type, if it has one. */
  typeName?(oid: number): string | undefined;
  /** Its own next steps after a failure to connect, by the failure's code. */
  connectHints?: [code: RegExp, hint: string][];
}

/** Postgres itself. */
export const POSTGRES_TRAITS: ServerTraits = {
  name: "Postgres",
  resetSql: "discard all",
  mayBePooled: true,
};
