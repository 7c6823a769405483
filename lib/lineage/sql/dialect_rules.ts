import type { SqlSyntax } from "../../adapters/mod.ts";
import type { Identifier } from "./syntax.ts";

/** How a database reads the names in a query. */
export type DialectRules = SqlSyntax;

/** Returns a name as the database stores it. */
export function storedName({ name, quoted }: Identifier, rules: DialectRules): string {
  return rules.lowersNames && !quoted ? name.toLowerCase() : name;
}
