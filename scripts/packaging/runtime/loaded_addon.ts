/** DuckDB's addon. duckdb_addon.ts fills it in before the client library asks for it. */
export const addon: { exports: object } = { exports: {} };
