import type { SqlSyntax } from "../../adapters/mod.ts";
import type { Identifier } from "./syntax.ts";

/** Returns a name as the database stores it. */
export function storedName({ name, quoted }: Identifier, rules: SqlSyntax): string {
  return rules.lowersNames && !quoted ? name.toLowerCase() : name;
}
