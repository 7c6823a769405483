import {
  type AdapterResponse,
  KeptRows,
  type QueryResult,
  type RowRoom,
} from "../../adapters/mod.ts";
import type { Data } from "../../python/mod.ts";
import type { ServerTraits } from "./server_traits.ts";
import { postgresType } from "./types.ts";

/** What the server said of one statement. `command` is `null` for an empty one. */
export interface Outcome {
  command: string | null;
  count: number | null;
  columns?: { name: string; type: number }[] | null;
}

/** Whether a transaction is open after each command that opens or ends one. */
const OPEN_AFTER: ReadonlyMap<string | null, boolean> = new Map([
  ["BEGIN", true],
  ["START TRANSACTION", true],
  ["COMMIT", false],
  ["PREPARE TRANSACTION", false],
]);

/**
 * Returns whether a transaction may be open after these statements. A rollback counts for nothing,
 * because the server reports one to a savepoint in the same way.
 */
export function inTransactionAfter(before: boolean, outcomes: Outcome[]): boolean {
  return outcomes.reduce((open, { command }) => OPEN_AFTER.get(command) ?? open, before);
}

function responseOf({ command, count }: Outcome): AdapterResponse {
  const code = command ?? "OK";
  const numbers = count === null ? "" : code === "INSERT" ? ` 0 ${count}` : ` ${count}`;
  return { _message: code + numbers, code, rows_affected: count ?? -1 };
}

/** The rows of a result. */
export type Rows = Pick<QueryResult, "rows" | "pages">;

/** Gathers the rows of a script's last statement. Which one that is shows only at the end. */
export class LastRows {
  /** Why gathering has stopped. */
  failure?: unknown;
  #statement?: Outcome;
  #readers: ((text: string) => Data)[] = [];
  #kept: KeptRows;
  #dropped = 0;

  /** `stop` is called once no more rows are wanted, and for each that comes all the same. */
  constructor(
    private readonly room: RowRoom,
    private readonly stop: (dropped: number) => void = () => {},
  ) {
    this.#kept = new KeptRows(room, true);
  }

  /** Takes a row of the server's text, and reads it in place. */
  add(row: Data[], statement: Outcome): void {
    if (this.failure) return this.stop(++this.#dropped);
    if (statement !== this.#statement) {
      this.#statement = statement;
      this.#readers = (statement.columns ?? []).map(({ type }) => postgresType(type).read);
      this.#kept = new KeptRows(this.room, true);
    }
    if (this.#kept.isFull) return;
    try {
      for (let at = 0; at < row.length; at++) {
        if (row[at] !== null) row[at] = this.#readers[at](row[at] as string);
      }
      this.#kept.add(row);
    } catch (error) {
      this.failure = error;
      this.stop(0);
    }
  }

  of(statement: Outcome): Rows {
    if (statement !== this.#statement) return { rows: [] };
    const { rows, pages } = this.#kept;
    return pages.length > 0 ? { rows, pages } : { rows };
  }
}

/** Returns a statement's result. */
export function resultOf(
  outcome: Outcome,
  rows: Rows,
  ownName?: ServerTraits["typeName"],
): QueryResult {
  const columns = (outcome.columns ?? [])
    .map(({ name, type }) => ({ name, type: ownName?.(type) ?? postgresType(type).name }));
  return { response: responseOf(outcome), columns, ...rows };
}
