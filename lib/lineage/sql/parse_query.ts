// The only module that loads the parser, which is 23 MB of WebAssembly: import it late.

// The package's main entry would read the parser from disk, and replace the global `fetch` to do so.
import { Dialect, init, parse } from "@polyglot-sql/sdk/manual";
import { parserModule } from "./parser_module.js";
import { type Expression, isQuery } from "./syntax.ts";

// Its loader takes a compiled module as well, although its types say only URL.
await init({ wasmUrl: parserModule as unknown as URL });

/** Returns the syntax tree of a query, or else why there is none. */
export function parseQuery(sql: string, grammarName: string): Expression | string {
  const grammar = Object.values(Dialect).find((known) => known === grammarName) ?? Dialect.Generic;
  const result = parse(sql, grammar);
  if (!result.success) return `its SQL could not be parsed (${result.error})`;
  const statements = result.ast as Expression[];
  return statements.length === 1 && isQuery(statements[0])
    ? statements[0]
    : "its SQL is not one query";
}
