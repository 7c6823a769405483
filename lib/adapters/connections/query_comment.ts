/** Returns `sql` with `comment` before it, or after it when `append` is set. */
export function addQueryComment(sql: string, comment: string | null, append = false): string {
  // Postgres nests comments, so an opening mark in the text does as much harm as a closing one.
  const text = comment?.trim().replace(/\*(?=\/)|\/(?=\*)/g, "$& ");
  if (!text) return sql;
  if (!append) return `/* ${text} */\n${sql}`;
  const statement = sql.trimEnd();
  return statement.endsWith(";")
    ? `${statement.slice(0, -1)}\n/* ${text} */;`
    : `${statement}\n/* ${text} */`;
}
