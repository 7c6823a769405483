import type { DuckDBConnection } from "@duckdb/node-api";

/** Stands for the system's time zone, which takes time to look up. */
export const SYSTEM_ZONE = "";

const MAY_SET_ZONE = /\b(?:(?:re)?set|pragma)\s+(?:\w+\s+)?["']?time\s*zone\b/i;

/**
 * Knows the time zone of one database's connections. A result does not tell it, and a stream
 * cannot be interrupted to ask. So once a zone may have been set, it is asked for before each query.
 */
export class SessionZone {
  #varies: boolean;

  /** `options` are those that the database was opened with. */
  constructor(options: Record<string, string>) {
    this.#varies = Object.keys(options).some((name) => name.toLowerCase() === "timezone");
  }

  /** Takes note of SQL that is about to run. */
  watch(sql: string): void {
    this.#varies ||= MAY_SET_ZONE.test(sql);
  }

  async of(native: DuckDBConnection): Promise<string> {
    if (!this.#varies) return SYSTEM_ZONE;
    const found = await native.runAndReadAll("select current_setting('TimeZone')");
    return String(found.getRows()[0][0]);
  }
}
