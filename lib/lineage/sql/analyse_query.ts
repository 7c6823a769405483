import type { SqlSyntax } from "../../adapters/mod.ts";
import { closest } from "../../errors/mod.ts";
import { clash, type Shape, UNKNOWN_SHAPE, withRepeatsNumbered } from "../shape.ts";
import { CONSTANT, derivedFrom, type Trace, UNKNOWN } from "../trace.ts";
import type { Doubt, Mistake } from "./mistake.ts";
import { parseQuery } from "./parse_query.ts";
import { traceQuery } from "./queries.ts";
import { Review } from "./review.ts";
import { emptyScope, type Statement } from "./scope.ts";
import type { Expression } from "./syntax.ts";

/** What one statement does with the columns that it reads, and what is wrong with it. */
export interface QueryAnalysis {
  shape: Shape;
  /** Every column that it names. */
  named: Trace;
  /** The columns that decide which rows it has. */
  filters: Trace;
  mistakes: Mistake[];
  doubts: Doubt[];
  /** Why it says nothing, as in "its SQL is not one query". */
  problem?: string;
}

/** What parsing gave for each text that may be read again. */
export type ParseMemory = Map<string, [tree: Expression | string, mistakes: Mistake[]]>;

/** Parses a statement and resolves its names. `setting.relation` knows its tables. */
export function analyseQuery(
  sql: string,
  rules: SqlSyntax,
  setting: Pick<Statement, "relation" | "declared" | "onName" | "originalOffset">,
  memory: ParseMemory = new Map(),
): QueryAnalysis {
  const review = new Review(sql);
  const { mistakes, doubts } = review;
  const [query, misparsed] = memory.getOrInsertComputed(
    sql,
    () => [parseQuery(review, rules), [...mistakes]],
  );
  for (const mistake of misparsed) review.refuse(mistake);
  if (typeof query === "string") {
    return {
      shape: UNKNOWN_SHAPE,
      named: CONSTANT,
      filters: UNKNOWN,
      mistakes,
      doubts,
      problem: query,
    };
  }
  const statement: Statement = {
    ...{ ...setting, rules, review, query: traceQuery },
    ...{ named: [], filters: [], unread: new Set(), strays: [] },
  };
  const shape = traceQuery(query, emptyScope(statement));
  verifyRepeats(shape, statement);
  verifyStrays(statement);
  return {
    shape: rules.numbersRepeats ? withRepeatsNumbered(shape) : shape,
    named: derivedFrom(statement.named),
    filters: derivedFrom(statement.filters),
    mistakes: mistakes.sort((a, b) => a.span.start - b.span.start),
    doubts,
  };
}

function verifyRepeats({ fields }: Shape, { review, rules }: Statement): void {
  for (const [name, alike] of Map.groupBy(fields, (field) => field.name?.toLowerCase())) {
    // Where repeats get a number, only a name that is written twice is sure to be a slip.
    const counted = alike.filter(({ at }) => !rules.numbersRepeats || at !== undefined);
    const second = counted.slice(1).find((field) => clash(counted[0], field));
    if (!name || !second) continue;
    const at = second.at ?? counted[0].at;
    const start = at ??
      [...review.sql.matchAll(/(?<=(?:select|distinct|[,.])\s*)\*/gi)].at(-1)?.index ?? 0;
    review.refuse({
      kind: "repeated-column",
      message: `The result has more than one column "${second.name}"`,
      hint: "Rename or drop all but one.",
      span: { start, end: start + (at === undefined ? 1 : name.length + (second.quoted ? 2 : 0)) },
    });
  }
}

/** A bare table may exist in the database, but hardly one so like a query that nothing reads. */
function verifyStrays({ strays, unread, review }: Statement): void {
  for (const table of strays) {
    const { name } = table;
    const meant = unread.has(name.toLowerCase()) ? undefined : closest(name, unread);
    if (meant === undefined || review.occurrences(meant).length > 1) continue;
    review.refuse({
      kind: "unknown-alias",
      message: `Cannot find the table "${name}"`,
      hint: `Did you mean "${meant}"?`,
      span: review.spanOf(table),
      name,
    });
  }
}
