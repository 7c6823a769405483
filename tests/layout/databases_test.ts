import assert from "node:assert/strict";
import { ADAPTER_TYPES } from "../../lib/databases/mod.ts";
import { sources } from "./sources.ts";

const TYPE = `(?:${ADAPTER_TYPES.join("|")})`;

/** A type as a value, a key or a dispatch prefix, and the catalogs that only one database has. */
const OF_ONE_DATABASE = new RegExp(
  [
    `["'\`|(]${TYPE}["'\`|)]`,
    `^\\s*${TYPE}:`,
    // One of dbt's flags, which is accepted and ignored, has such a name.
    `\\b${TYPE}_(?!projects_otel)\\w`,
    "\\b(?:pg|svv|stv)_[a-z]{3}",
  ].join("|"),
  "m",
);

Deno.test("outside lib/databases, nothing holds one database's SQL or branches on its name", () => {
  for (const code of ['if (type === "duckdb")', "from pg_class", "spark__concat", " postgres: 1"]) {
    assert.match(code, OF_ONE_DATABASE);
  }
  const offenders = sources("lib/**/*.{ts,sql}")
    .filter(({ path }) => !path.startsWith("lib/databases/"))
    .flatMap(({ path, code }) => OF_ONE_DATABASE.exec(code)?.map((it) => `${path}: ${it}`) ?? []);
  assert.deepEqual(offenders, []);
});
