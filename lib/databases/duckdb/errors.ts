import { setTimeout as sleep } from "node:timers/promises";
import { type QueryPosition, SluiceError } from "../../errors/mod.ts";

const LOCKED = /Could not set lock on file|being used by another process/;
const NEWER_FORMAT = /created with a newer version of DuckDB/;
const NO_WIDTH = /[\p{Mn}\p{Cc}]/u;
const DOUBLE_WIDTH =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/u;

function messageOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message.replace(/^Failed to extract statements: /, "");
}

/** DuckDB shows the line, cut at either end if it is long, with a caret below it. */
function positionIn(sql: string, message: string): QueryPosition | undefined {
  const match = /\n*\n(LINE (\d+): (?:\.\.\.)?)(.*?)(?:\.\.\.)?\n( *)\^+$/.exec(message);
  if (!match) return undefined;
  const [quoted, lead, number, shown, indent] = match;
  const line = Number(number);
  const text = sql.split("\n")[line - 1] ?? "";
  const start = text.indexOf(shown);
  if (start === -1) return undefined;
  // The caret is placed by how wide the characters are drawn.
  let column = Array.from(text.slice(0, start)).length + 1;
  let width = indent.length - lead.length;
  for (const character of shown) {
    width -= NO_WIDTH.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1;
    if (width >= 0) column++;
  }
  return { line, column, quoted, sql };
}

/** Whether DuckDB refused a file because it does not know its format. */
export function isFromNewerDuckDb(error: unknown): boolean {
  return NEWER_FORMAT.test(messageOf(error));
}

/** Turns what DuckDB threw into an error for the user. `sql` is what it was given, if anything. */
export function duckDbError(error: unknown, sql = ""): unknown {
  if (error instanceof SluiceError || error instanceof Deno.errors.NotCapable) return error;
  const message = messageOf(error);
  if (LOCKED.test(message)) {
    return new SluiceError("Database", `The DuckDB file is in use by another process\n${message}`, {
      hint: 'Close the program that has it open, or set "retries: {connect_attempts: 5}" to wait.',
    });
  }
  if (NEWER_FORMAT.test(message)) {
    return new SluiceError("Database", message.split("\n")[0], {
      hint: "A newer DuckDB wrote this file. Run `pip install --upgrade duckdb`, and set " +
        "SLUICE_DUCKDB=python to use that one.",
    });
  }
  const place = /^Permission Error: Cannot access (?:file|directory) "(.*?)"/.exec(message)?.[1];
  if (place === undefined) {
    return new SluiceError("Database", message, { position: positionIn(sql, message) });
  }
  const host = /^https?:\/\/([^/]+)/.exec(place)?.[1];
  const flags = place.includes("://")
    ? `--allow-net${host ? `=${host}` : ""}`
    : `--allow-read=${place} --allow-write=${place}`;
  return new SluiceError("Permission", `DuckDB is not allowed to use "${place}"`, {
    hint: `In the sandbox, run again with ${flags}`,
  });
}

/** Runs `work` up to `attempts` times, while it fails with one of the `retryable` exceptions. */
export async function withAttempts<Result>(
  attempts: number,
  retryable: string[],
  work: () => Promise<Result>,
): Promise<Result> {
  for (let attempt = 1;; attempt++) {
    try {
      return await work();
    } catch (error) {
      // Profiles name "IO Error: ..." by its Python class, IOException.
      const kind = /^([\w ]+) Error:/.exec(messageOf(error))?.[1].replaceAll(" ", "");
      const mayPass = retryable.includes(`${kind}Exception`) && !isFromNewerDuckDb(error);
      if (attempt >= attempts || !mayPass) throw error;
    }
    await sleep(2 ** (attempt - 1) * 1000);
  }
}
