import { Buffer } from "node:buffer";
import { messages, type PGlite, protocol } from "@electric-sql/pglite";
import { type RowRoom, TooManyRowsError } from "../../adapters/mod.ts";
import { LastRows, type Outcome } from "../postgres/result.ts";
import { splitStatements } from "../postgres/statements.ts";
import { describeError, type Reply } from "./messages.ts";

const FIRST_PAGE_ROWS = 100;
/** Later pages grow to this many rows, or about this many bytes. */
const PAGE_ROWS = 5000;
const PAGE_BYTES = 4_000_000;
const IS_QUERY = /^(\(|(select|with|values|table)\b)/i;
const { serialize } = protocol;

/** Takes the server's messages, and gathers them in a reply. */
class Answer {
  /** Whether the query has paused at the end of a page. */
  isPaused = false;
  bytes = 0;
  rowCount = 0;
  readonly rows: LastRows;
  #statement: Outcome = { command: null, count: null };

  constructor(private readonly db: PGlite, room: RowRoom, private readonly reply: Reply) {
    this.rows = new LastRows(room);
  }

  async send(...parts: Uint8Array[]): Promise<void> {
    this.isPaused = false;
    const answer = await this.db.execProtocol(Buffer.concat(parts), { throwOnError: false });
    for (const message of answer.messages) this.#take(message);
  }

  #take(message: messages.BackendMessage): void {
    const { reply } = this;
    if (message instanceof messages.DataRowMessage) {
      this.bytes += message.length;
      this.rowCount++;
      this.rows.add(message.fields, this.#statement);
    } else if (message instanceof messages.RowDescriptionMessage) {
      const columns = message.fields.map(({ name, dataTypeID }) => ({ name, type: dataTypeID }));
      this.#statement.columns = columns;
      this.bytes = this.rowCount = 0;
    } else if (message instanceof messages.CommandCompleteMessage) {
      const [, command, digits] = /^(.*?)(?: \d+)??(?: (\d+))?$/.exec(message.text) ?? [];
      // After pages, the server counts only the last.
      const count = digits ? Math.max(Number(digits), this.rowCount) : null;
      reply.outcomes.push({ ...this.#statement, command, count });
      reply.rows = this.rows.of(this.#statement);
      [this.#statement, this.rowCount] = [{ command: null, count: null }, 0];
    } else if (message instanceof messages.DatabaseError) {
      reply.error = describeError(message);
    } else if (message instanceof messages.ReadyForQueryMessage) {
      reply.inTransaction = message.status !== "I";
    } else if (message.name === "portalSuspended") this.isPaused = true;
  }
}

/**
 * Runs a script. Nothing can interrupt PGlite, so a query at its end is read in pages, and is left
 * unfinished once it has passed the limit.
 */
export async function runSql(db: PGlite, sql: string, room: RowRoom, reply: Reply): Promise<void> {
  const answer = new Answer(db, room, reply);
  const statements = room.keepRows > 0 ? splitStatements(sql) : [];
  const last = statements.at(-1);
  if (!last || !IS_QUERY.test(last.text)) await answer.send(serialize.query(sql));
  else if (statements.length === 1) await readInPages(answer, sql);
  else {
    // The statements of a script succeed or fail together.
    const controls = statements.some(({ text }) =>
      /^(begin|start|commit|end|rollback|abort)\b/i.test(text)
    );
    const wraps = !reply.inTransaction && !controls;
    const head = sql.slice(0, last.start);
    if (wraps) await db.exec("begin");
    await answer.send(serialize.query(head));
    // The padding keeps an error's position true.
    if (!reply.error) {
      await readInPages(answer, " ".repeat([...head].length) + sql.slice(last.start));
    }
    if (wraps) {
      reply.inTransaction = false;
      await db.exec(answer.rows.failure ? "rollback" : "commit");
    }
  }
  const { failure } = answer.rows;
  if (failure instanceof TooManyRowsError) reply.rowsWithinLimit = failure.rows;
  else if (failure) throw failure;
}

async function readInPages(answer: Answer, text: string): Promise<void> {
  const page = (rows: number): Uint8Array[] => [serialize.execute({ rows }), serialize.flush()];
  const opening = [serialize.parse({ text }), serialize.bind(), serialize.describe({ type: "P" })];
  await answer.send(...opening, ...page(FIRST_PAGE_ROWS));
  while (answer.isPaused && !answer.rows.failure) {
    const fitting = Math.ceil(PAGE_BYTES / (answer.bytes / answer.rowCount));
    await answer.send(...page(Math.min(fitting, PAGE_ROWS)));
  }
  await answer.send(serialize.close({ type: "P" }), serialize.sync());
}
