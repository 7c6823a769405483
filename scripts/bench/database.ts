import postgres from "postgres";

/** Runs statements on a database of the benchmark's server, and returns how many seconds they took. */
export async function runSql(
  port: number,
  database: string,
  ...statements: string[]
): Promise<number> {
  const sql = postgres({
    host: "127.0.0.1",
    port,
    user: "postgres",
    database,
    onnotice(): void {},
  });
  const start = performance.now();
  try {
    for (const statement of statements) await sql.unsafe(statement);
    return (performance.now() - start) / 1000;
  } finally {
    await sql.end();
  }
}

/** Empties the benchmark's database. */
export async function resetDatabase(port: number): Promise<void> {
  await runSql(
    port,
    "postgres",
    "drop database if exists bench with (force)",
    "create database bench",
  );
}
