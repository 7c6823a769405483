import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** One row of a query, by column name. Big integers that fit are plain numbers. */
export type Row = Record<string, unknown>;

/** An empty database that belongs to one test. */
export interface TestDatabase {
  /** Its settings in profiles.yml. */
  output: Record<string, unknown>;
  query(sql: string): Promise<Row[]>;
  drop(): Promise<void>;
}

/** The root of the checkout. */
export const CHECKOUT: string = fileURLToPath(new URL("../..", import.meta.url));

/** Returns the port of the Postgres server that `deno task test` started. */
export function postgresPort(): number {
  const port = Number(Deno.env.get("SLUICE_TEST_PG_PORT"));
  if (!port) throw new Error("No test server: run `deno task test`, or set SLUICE_TEST_PG_PORT");
  return port;
}

/** Creates a database on the test server. */
export async function postgresDatabase(): Promise<TestDatabase> {
  const dbname = `test_${crypto.randomUUID().slice(0, 8)}`;
  const login = { host: "127.0.0.1", port: postgresPort(), user: "postgres" };
  const password = "Scratch-pw-1";
  async function queryIn(database: string, text: string): Promise<Row[]> {
    const { default: postgres } = await import("postgres");
    const bigint = { to: 20, from: [20], serialize: String, parse: narrow };
    const sql = postgres({ ...login, password, database, onnotice() {}, types: { bigint } });
    try {
      const result = await sql.unsafe(text);
      // Several statements give a list of results.
      const rows: Row[] = Array.isArray(result[0]) ? result.at(-1) as Row[] : result;
      return [...rows].map((row) => ({ ...row }));
    } finally {
      await sql.end();
    }
  }
  await queryIn("postgres", `create database ${dbname}`);
  return {
    output: { type: "postgres", ...login, password, dbname },
    query: (sql) => queryIn(dbname, sql),
    drop: async () => void await queryIn("postgres", `drop database ${dbname} with (force)`),
  };
}

/** Names a DuckDB file in `folder`. It is open only during a query, so commands can lock it. */
export function duckdbDatabase(folder: string): TestDatabase {
  const path = join(folder, "test.duckdb");
  return {
    output: { type: "duckdb", path },
    async query(sql: string): Promise<Row[]> {
      const { DuckDBInstance } = await import("@duckdb/node-api");
      const instance = await DuckDBInstance.create(path);
      const connection = await instance.connect();
      try {
        const rows = (await connection.runAndReadAll(sql)).getRowObjectsJS();
        return rows.map((row) =>
          Object.fromEntries(
            Object.entries(row).map((
              [name, value],
            ) => [name, typeof value === "bigint" ? narrow(value) : value]),
          )
        );
      } finally {
        connection.closeSync();
        instance.closeSync();
      }
    },
    drop: () => Promise.resolve(),
  };
}

function narrow(value: string | bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : BigInt(value);
}
