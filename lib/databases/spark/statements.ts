/** Strings and quoted names, line comments, and the marks that matter outside them. */
const TOKEN =
  /(?<![\w$])r(?:'[^']*'|"[^"]*")|'[^'\\]*(?:\\[^][^'\\]*)*'|"[^"\\]*(?:\\[^][^"\\]*)*"|`[^`]*`|--.*|\/\*|\w+|\S/giy;
const SPACE = /\s*/y;
const IS_QUERY = /^(?:[\s(]|--.*\n|\/\*(?:(?!\*\/)[^])*\*\/)*(?:select|with|from|values|table)\b/i;

/** Comments nest in Spark. */
function endOfComment(script: string, from: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = from;
  for (let depth = 1; depth > 0;) {
    const mark = marks.exec(script);
    if (!mark) return script.length;
    depth += mark[0] === "/*" ? 1 : -1;
  }
  return marks.lastIndex;
}

/** Splits a script at its semicolons, since Spark takes one statement at a time. */
export function splitStatements(script: string): string[] {
  const [tokens, space] = [new RegExp(TOKEN), new RegExp(SPACE)];
  const statements: string[] = [];
  let start = 0;
  let code: { from: number; to: number } | undefined;

  function finish(end: number): void {
    if (code) {
      const body = script.slice(code.from, code.to);
      // `set` would take a comment after it as part of the value.
      statements.push(/^set\b/i.test(body) ? body : script.slice(start, end));
    }
    [start, code] = [end + 1, undefined];
  }

  for (let at = 0;;) {
    space.lastIndex = at;
    space.test(script);
    const from = tokens.lastIndex = space.lastIndex;
    const token = tokens.exec(script)?.[0];
    if (token === undefined) break;
    at = token === "/*" ? endOfComment(script, from + 2) : tokens.lastIndex;
    if (token === ";") finish(from);
    else if (token !== "/*" && !token.startsWith("--")) code = { from: code?.from ?? from, to: at };
  }
  finish(script.length);
  return statements;
}

/**
 * Returns a query that gives at most `rows` rows, and any other statement as it is. Spark's server
 * collects a whole result before it hands out the first page.
 */
export function firstRowsOnly(statement: string, rows: number): string {
  const isQuery = IS_QUERY.test(statement) && !/\binsert\b/i.test(statement);
  if (!isQuery || rows === 0 || rows >= 2 ** 31) return statement;
  // Parentheses move an error on the first line, so they are used only where they may be needed.
  const query = /\b(limit|offset)\b/i.test(statement) ? `(${statement}\n)` : statement;
  return `${query}\nlimit ${rows}`;
}
