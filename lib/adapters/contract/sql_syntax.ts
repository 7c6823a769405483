/** How a database reads a query, for lineage and for checks. */
export interface SqlSyntax {
  /** The SQL parser's name for the dialect. One that it does not know means generic SQL. */
  grammar: string;
  /** Unquoted names are stored in lower case. */
  lowersNames: boolean;
  /** An item of a select list can use the alias of an earlier one. */
  lateralAliases: boolean;
  /** A cast or a function call without an alias is named for its column or its function. */
  impliedNames: boolean;
  /** A word such as `user` is never a column unless it is quoted. */
  reservesKeywords: boolean;
  /** A date function can take its unit as a bare word. */
  bareDateParts: boolean;
  /** The keys of `join ... using` stay where the left side has them, instead of coming first. */
  joinKeysStay: boolean;
  /** A pattern for the whole names that a query can read although no relation lists them. */
  pseudoColumns?: string;
  /** The columns of each table function that always has the same, by its name in lower case. */
  tableFunctions?: Record<string, string[]>;
  /** The commas that are errors: one too many in these places, or none between two `with` queries. */
  refusedCommas?: ("before from" | "after list" | "after with" | "missing in with")[];
  /** In `a.b`, `a` is never a column whose field is read. */
  onlyTablesQualify?: boolean;
  /** A second column of one name is no error, and becomes `id_1`. */
  numbersRepeats?: boolean;
  /** An alias can be given and used anywhere in a query, and no name is ambiguous. */
  aliasesAnywhere?: boolean;
}

/** How most warehouses read a query, for an adapter to spread and amend. */
export const USUAL_SYNTAX: SqlSyntax = {
  grammar: "generic",
  lowersNames: false,
  lateralAliases: true,
  impliedNames: false,
  reservesKeywords: false,
  bareDateParts: true,
  joinKeysStay: false,
};
