/** Runs PGlite, whose queries would otherwise block the thread that listens for Ctrl-C. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { messages, PGlite, protocol } from "@electric-sql/pglite";
import { quoteIdentifier } from "../../adapters/mod.ts";
import type { ServerError } from "../postgres/errors.ts";
import type { Outcome } from "../postgres/result.ts";
import type { PgliteSettings, Reply, Request } from "./messages.ts";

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

function describe(thrown: unknown): ServerError {
  const { message = String(thrown), code, position, detail, hint, where } = thrown as ServerError;
  if (thrown instanceof Deno.errors.NotCapable) return { message, code: thrown.name };
  return { message, code, position, detail, hint, where };
}

async function query(db: PGlite, sql: string, keepRows: number, reply: Reply): Promise<void> {
  const answer = await db.execProtocol(protocol.serialize.query(sql), { throwOnError: false });
  let columns: Outcome["columns"];
  let rows: Reply["rows"] = [];
  for (const message of answer.messages) {
    if (message instanceof messages.DataRowMessage) {
      if (rows.length < keepRows) rows.push(message.fields);
    } else if (message instanceof messages.RowDescriptionMessage) {
      columns = message.fields.map(({ name, dataTypeID }) => ({ name, type: dataTypeID }));
    } else if (message instanceof messages.CommandCompleteMessage) {
      const [, command, count] = /^(.*?)(?: \d+)??(?: (\d+))?$/.exec(message.text) ?? [];
      reply.outcomes.push({ command, count: count ? Number(count) : null, columns });
      [reply.rows, rows, columns] = [rows, [], undefined];
    } else if (message instanceof messages.DatabaseError) {
      reply.error = describe(message);
    } else if (message instanceof messages.ReadyForQueryMessage) {
      reply.inTransaction = message.status !== "I";
    }
  }
}

function serve(port: Pick<MessagePort, "onmessage" | "postMessage">): void {
  let db: PGlite;
  let inTransaction = false;
  port.onmessage = async ({ data: request }: MessageEvent<Request>) => {
    const reply: Reply = { outcomes: [], rows: [], inTransaction };
    try {
      if (request.op === "open") db = await open(request.settings);
      else if (request.op === "query") await query(db, request.sql, request.keepRows, reply);
      else if (request.op === "copy") {
        await db.query(request.sql, [], { blob: new Blob([request.text]) });
      } else await db.close();
    } catch (thrown) {
      reply.error = describe(thrown);
    }
    inTransaction = reply.inTransaction;
    port.postMessage(reply);
  };
}

serve(self as unknown as MessagePort);
