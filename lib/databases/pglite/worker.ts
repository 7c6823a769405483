/** Runs PGlite, whose queries would otherwise block the thread that listens for Ctrl-C. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { quoteIdentifier } from "../../adapters/mod.ts";
import { describeError, type PgliteSettings, type Reply, type Request } from "./messages.ts";
import { runSql } from "./run_sql.ts";

const DEFAULT_DATABASE = "postgres";

async function open(
  { dataFolder: dataDir, database, searchPath }: PgliteSettings,
): Promise<PGlite> {
  const path = searchPath ?? '"$user", public';
  const startParams = [...PGlite.defaultStartParams, "-c", `search_path=${path}`];
  if (database === DEFAULT_DATABASE || dataDir && existsSync(join(dataDir, "PG_VERSION"))) {
    return await PGlite.create({ dataDir, database, startParams });
  }
  const first = await PGlite.create({ dataDir, startParams });
  if (!dataDir) {
    // A database in memory cannot be opened a second time, and `alter database` refuses its own.
    const sql = "update pg_database set datname = $1 where datname = current_database()";
    await first.query(sql, [database]);
    return first;
  }
  await first.exec(`create database ${quoteIdentifier(database)}`);
  await first.close();
  return await PGlite.create({ dataDir, database, startParams });
}

function serve(port: Pick<MessagePort, "onmessage" | "postMessage">): void {
  let db: PGlite;
  let inTransaction = false;
  port.onmessage = async ({ data: request }: MessageEvent<Request>) => {
    const reply: Reply = { outcomes: [], rows: { rows: [] }, inTransaction };
    try {
      if (request.op === "open") db = await open(request.settings);
      else if (request.op === "query") await runSql(db, request.sql, request.room, reply);
      else if (request.op === "copy") {
        await db.query(request.sql, [], { blob: new Blob([request.text]) });
      } else await db.close();
    } catch (thrown) {
      reply.error = describeError(thrown);
    }
    inTransaction = reply.inTransaction;
    port.postMessage(reply);
  };
}

serve(self as unknown as MessagePort);
