import { SluiceError } from "../../errors/mod.ts";
import { type Data, entriesOf } from "../../python/mod.ts";

/** Writes values into the `%s` and `%(name)s` placeholders of `sql`, as psycopg2 does. */
export function bindValues(
  sql: string,
  bindings: Data | undefined,
  literal: (value: Data) => string,
): string {
  const named = new Map(entriesOf(bindings));
  const positional = Array.isArray(bindings) ? bindings : [];
  if (named.size + positional.length === 0) return sql;
  const mismatch = () =>
    new SluiceError("Runtime", "The bindings do not match the placeholders in the SQL", {
      hint: "Give one value for each %s, and write a percent sign as %%.",
    });

  let used = 0;
  const bound = sql.replace(/%(?:%|(?:\((\w+)\))?s)/g, (placeholder, name?: string) => {
    if (placeholder === "%%") return "%";
    const value = name === undefined ? positional[used++] : named.get(name);
    if (value === undefined) throw mismatch();
    return literal(value);
  });
  if (used < positional.length) throw mismatch();
  return bound;
}
