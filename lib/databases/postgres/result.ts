import type { AdapterResponse, QueryResult } from "../../adapters/mod.ts";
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

/** Returns a statement's result, given its rows as the server's text. */
export function resultOf(outcome: Outcome, rows: (string | null)[][]): QueryResult {
  const columns = outcome.columns ?? [];
  const types = columns.map(({ type }) => postgresType(type));
  return {
    response: responseOf(outcome),
    columns: columns.map(({ name }, at) => ({ name, type: types[at].name })),
    rows: rows.map((row) => row.map((text, at) => text === null ? null : types[at].read(text))),
  };
}
