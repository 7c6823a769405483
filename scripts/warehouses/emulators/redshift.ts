import postgres from "postgres";
import type { DataRecord } from "../../../lib/python/mod.ts";
import { startPostgres } from "../../postgres_server.ts";
import { startProxy } from "../shims/redshift_proxy.ts";
import type { Stage } from "../stage.ts";

/** Redshift has no emulator, so this is Postgres behind a proxy that takes Redshift's SQL. */
export async function start(stage: Stage): Promise<DataRecord> {
  const server = stage.use(
    await startPostgres({
      // Since version 16 a subquery needs no alias, as on Redshift.
      embedded: true,
      settings: {
        allow_system_table_mods: "on",
        standard_conforming_strings: "off",
        escape_string_warning: "off",
      },
    }),
  );
  const login = { host: "127.0.0.1", user: "postgres", database: "postgres" };
  const sql = postgres({ ...login, port: server.port, onnotice: () => {} });
  try {
    await sql.unsafe(await Deno.readTextFile(stage.shim("redshift_catalog.sql"))).simple();
  } finally {
    await sql.end();
  }
  const { port } = stage.use(await startProxy(server.port));
  return { ...login, port, password: "Dummy-pw-1", sslmode: "disable", retries: 0 };
}
