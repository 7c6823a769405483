import type { Identifier } from "./syntax.ts";

/** How a database reads the names in a query. */
export interface DialectRules {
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
}

const POSTGRES: DialectRules = {
  lowersNames: true,
  lateralAliases: false,
  impliedNames: true,
  reservesKeywords: true,
  bareDateParts: false,
  joinKeysStay: false,
};

const USUAL: DialectRules = {
  lowersNames: false,
  lateralAliases: true,
  impliedNames: false,
  reservesKeywords: false,
  bareDateParts: true,
  joinKeysStay: false,
};

const RULES: ReadonlyMap<string, DialectRules> = new Map([
  ["postgres", POSTGRES],
  ["redshift", { ...POSTGRES, lateralAliases: true, bareDateParts: true }],
  ["duckdb", { ...USUAL, bareDateParts: false, joinKeysStay: true }],
]);

/** Returns the rules of the first adapter type that has its own. */
export function rulesFor(types: readonly string[]): DialectRules {
  return types.map((type) => RULES.get(type)).find(Boolean) ?? USUAL;
}

/** Returns a name as the database stores it. */
export function storedName({ name, quoted }: Identifier, rules: DialectRules): string {
  return rules.lowersNames && !quoted ? name.toLowerCase() : name;
}
