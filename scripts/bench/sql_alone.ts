import postgres from "postgres";
import { Runner } from "../../mod.ts";
import { runDag } from "../../lib/scheduler/mod.ts";

const THREADS = 4;

/** Connects to a database of the benchmark's server. */
export function connect(port: number, database: string): postgres.Sql {
  const login = { host: "127.0.0.1", port, user: "postgres", database };
  return postgres({ ...login, max: THREADS, onnotice(): void {} });
}

/** Empties the benchmark's database. */
export async function resetDatabase(port: number): Promise<void> {
  const sql = connect(port, "postgres");
  await sql.unsafe("drop database if exists bench with (force)");
  await sql.unsafe("create database bench");
  await sql.end();
}

/**
 * Builds a project once to learn its statements, and returns a function that times them alone:
 * each node's in one round trip, in the order of the graph, on four open connections.
 */
export async function recordBuild(root: string, port: number): Promise<() => Promise<number>> {
  await resetDatabase(port);
  const statements = new Map<string, string[]>();
  const runner = new Runner({
    callbacks: [({ info, data }) => {
      const { conn_name: id, sql } = data as { conn_name: string; sql: string };
      if (info.name === "SQLQuery") statements.getOrInsert(id, []).push(sql);
    }],
  });
  const folders = ["--project-dir", root, "--profiles-dir", root];
  const { success, exception } = await runner.invoke(["build", "--quiet", ...folders]);
  if (!success) throw exception ?? new Error("The build to record failed");
  const manifest = JSON.parse(Deno.readTextFileSync(`${root}/target/manifest.json`));
  const plan = new Map<string, string[]>(Object.entries(manifest.parent_map));

  return async () => {
    await resetDatabase(port);
    const sql = connect(port, "bench");
    await sql.unsafe("create schema analytics");
    const start = performance.now();
    await runDag(plan, {
      concurrency: THREADS,
      run: async (id) => void await sql.unsafe(statements.get(id)!.join(";\n")),
    });
    const seconds = (performance.now() - start) / 1000;
    await sql.end();
    return seconds;
  };
}
