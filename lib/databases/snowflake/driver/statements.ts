/** One statement of a script, and where in the script its text starts. Both count from 1. */
export interface Statement {
  sql: string;
  /** Its first words in lower case, without comments. */
  opening: string;
  line: number;
  column: number;
}

const OPENING_TOKENS = 4;
/** Comments do not nest. `//` starts one too, except in an address such as `file:///tmp`. */
const COMMENT = String.raw`--.*|(?<![:/])//.*|/\*[^]*?\*/`;
const QUOTED = String.raw`'[^'\\]*(?:\\[^][^'\\]*)*'|"[^"]*"|\$\$[^]*?\$\$`;
const TOKEN = new RegExp(String.raw`(${COMMENT})|${QUOTED}|\w[\w$]*|\S`, "g");
/** The query comment, as it is appended to a script. */
const LAST_COMMENT = /\n\/\* (?:(?!\/\*|\*\/)[^])* \*\/(?=;?$)/;

/**
 * Splits a script at its semicolons, since a session takes one statement at a time. Each gets the
 * script's query comment, by which Snowflake's query history tells whose statement it is.
 */
export function splitStatements(script: string): Statement[] {
  const comment = LAST_COMMENT.exec(script)?.[0] ?? "";
  const statements: Statement[] = [];
  let [line, counted] = [1, 0];
  let start: number | undefined;
  let words: string[] = [];

  function finish(end: number): void {
    if (start !== undefined && words.length > 0) {
      line += script.slice(counted, start).split("\n").length - 1;
      counted = start;
      const column = Array.from(script.slice(script.lastIndexOf("\n", start) + 1, start)).length +
        1;
      const text = script.slice(start, end).trimEnd();
      const sql = text.endsWith(comment) ? text : text + comment;
      statements.push({ sql, opening: words.join(" ").toLowerCase(), line, column });
    }
    [start, words] = [undefined, []];
  }

  for (const { 0: token, 1: isComment, index } of script.matchAll(TOKEN)) {
    if (token === ";") finish(index);
    else {
      start ??= index;
      if (!isComment && words.length < OPENING_TOKENS) words.push(token);
    }
  }
  finish(script.length);
  return statements;
}
