import {
  type AdapterRequest,
  type ConfiguredAdapter,
  type QueryResult,
  type Session,
  Warehouse,
  type WarehouseOptions,
} from "../../lib/adapters/mod.ts";
import { loadAdapter } from "../../lib/databases/mod.ts";
import { EventBus } from "../../lib/events/mod.ts";
import type { Data, DataRecord } from "../../lib/python/mod.ts";

/** The adapters that every behaviour is tried on. */
export const TYPES = ["postgres", "duckdb", "pglite"] as const;

/** A database of a test's own, in a folder of its own. */
export interface Target extends AsyncDisposable {
  warehouse: Warehouse;
  configured: ConfiguredAdapter;
  folder: string;
  /** Runs SQL in a session of its own, commits, and returns the rows. */
  run(sql: string): Promise<Data[][]>;
}

/** The settings of a Postgres server on loopback. */
export function postgresOutput(port = Number(Deno.env.get("SLUICE_TEST_PG_PORT"))): DataRecord {
  return { host: "127.0.0.1", port, user: "postgres", dbname: "postgres", schema: "public" };
}

/** Opens a target exactly as `output` describes it. */
export async function connectTo(
  type: string,
  output: DataRecord,
  options: WarehouseOptions & { events?: EventBus; projectRoot?: string } = {},
): Promise<Target> {
  const folder = options.projectRoot ?? await Deno.realPath(await Deno.makeTempDir());
  const configured = (await loadAdapter(type)).configure(output, folder);
  const events = options.events ?? new EventBus();
  const warehouse = new Warehouse(configured, events, options);
  return {
    warehouse,
    configured,
    folder,
    async run(sql) {
      const session = warehouse.session("test");
      try {
        await session.handle({ op: "clearTransaction" });
        return (await session.query(sql)).rows;
      } finally {
        await session.release();
      }
    },
    async [Symbol.asyncDispose]() {
      await warehouse.close();
      if (!options.projectRoot) await Deno.remove(folder, { recursive: true });
    },
  };
}

/** Opens a new, empty database. DuckDB is kept from downloading anything. */
export async function newTarget(
  type: string,
  output: DataRecord = {},
  options: Parameters<typeof connectTo>[2] = {},
): Promise<Target> {
  if (type !== "postgres") {
    const config_options = {
      autoinstall_known_extensions: false,
      ...output.config_options as object,
    };
    return connectTo(type, { ...output, config_options }, options);
  }
  const dbname = `adapters_${crypto.randomUUID().replaceAll("-", "")}`;
  await using admin = await connectTo(type, postgresOutput());
  await admin.run(`create database ${dbname}`);
  return await connectTo(type, { ...postgresOutput(), dbname, ...output }, options);
}

/** Runs SQL as a `statement` block does: in a transaction unless `begin` is false. */
export async function execute(
  session: Session,
  sql: string,
  extra: Partial<AdapterRequest<"execute">> = {},
): Promise<QueryResult> {
  return await session.handle({
    op: "execute",
    sql,
    begin: true,
    fetch: true,
    ...extra,
  }) as QueryResult;
}

/** Waits until a query gives a row. */
export async function until(target: Target, sql: string): Promise<Data[]> {
  while (true) {
    const [row] = await target.run(sql);
    if (row) return row;
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}
