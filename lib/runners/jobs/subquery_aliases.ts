/** The alias that `--empty`, `--sample` or a batch gives to the subquery that stands for a relation. */
const MADE_ALIAS = /(?<=\) )_dbt_(?:limit|et_filter)_subq_([\p{L}\p{N}_$]+)/gu;
const NEXT_TOKEN = /(?:\s|--[^\n]*\n|\/\*(?:(?!\*\/)[^])*\*\/)*(["`]|[\p{L}_][\p{L}\p{N}_$]*)/uy;

/** The words that can follow a table in a `from` clause, and are not its alias. */
const CLAUSE_WORDS: ReadonlySet<string> = new Set(
  `anti asof at before changes cluster connect cross distribute except fetch for from full group
  having inner intersect into join lateral left limit loop match_condition match_recognize minus
  natural offset on order outer pivot positional qualify returning right sample select semi set sort
  start tablesample union unpivot using when where window with`.split(/\s+/),
);

/**
 * Makes SQL that is valid with a relation's name valid with its subquery too. The made-up alias
 * gives way to one that follows it, or to the table's name where columns are qualified by that.
 * The text keeps its length, so positions in it still hold.
 */
export function settleSubqueryAliases(sql: string): string {
  if (!sql.includes("_subq_")) return sql;
  return sql.replace(MADE_ALIAS, (alias: string, table: string, at: number) => {
    const next = new RegExp(NEXT_TOKEN);
    next.lastIndex = at + alias.length;
    const token = next.exec(sql)?.[1];
    const hasOwn = token !== undefined && !CLAUSE_WORDS.has(token.toLowerCase());
    return (hasOwn ? "" : qualifierIn(sql, table) ?? alias).padEnd(alias.length);
  });
}

/** Returns the table's name as it is written before a column, if it is. */
function qualifierIn(sql: string, table: string): string | undefined {
  const name = RegExp.escape(table);
  return new RegExp(`(?<![\\p{L}\\p{N}_$."\`])(["\`]?)${name}\\1(?=\\.)`, "iu").exec(sql)?.[0];
}
