import { quoteIdentifier } from "../../../adapters/mod.ts";
import {
  type AdapterHost,
  ask,
  COMMON_METHODS,
  isAbsent,
  type Methods,
  runMacro,
} from "../../../adapters/template/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";
import { methodTable, toList, toStr, type Value } from "../../../python/mod.ts";
import type { SnowflakeColumn } from "./column.ts";

type Described = [name: string, type: string, precision: number | null, scale: number | null];

/** The types of a result that Glue knows under another name. */
const GLUE_TYPES: Record<string, string> = { FIXED: "INT", TEXT: "STRING", REAL: "DOUBLE" };

/** A relation that does not exist has no columns, also when a project's own macro looks for them. */
function columnsIn(host: AdapterHost, relation: Value): Value {
  try {
    return runMacro(host, "get_columns_in_relation", { relation });
  } catch (error) {
    const isRefusal = error instanceof SluiceError && error.report.kind === "Database";
    if (isRefusal && /does not exist or not authorized|\b002003\b/.test(error.message)) return [];
    throw error;
  }
}

function widenStrings(host: AdapterHost, from: Value, relation: Value): null {
  const [goals, columns] = [from, relation]
    .map((each) => toList(columnsIn(host, each)) as SnowflakeColumn[]);
  for (const column of columns) {
    const goal = goals.find(({ name }) => name === column.name);
    if (!goal || !column.canExpandTo(goal)) continue;
    // Snowflake refuses to change a column's length unless its collation is repeated.
    const new_column_type = goal.dataType + column.collationClause;
    runMacro(host, "alter_column_type", { relation, column_name: column.name, new_column_type });
  }
  return null;
}

/** The methods that read and define columns. */
export const COLUMN_METHODS: Methods = methodTable<AdapterHost>({
  "get_columns_in_relation(relation)": columnsIn,
  "expand_target_column_types(from_relation, to_relation)": widenStrings,
  // Quoting would keep a seed's names in lower case, where no unquoted name finds them.
  "quote_seed_column(column, quote_config)": (host, column: Value, quote: Value) =>
    COMMON_METHODS.get("quote_seed_column")!(
      host,
      [column, isAbsent(quote) ? false : quote],
      new Map(),
    ),
  "glue_column_definitions(sql)": (host, sql: Value) =>
    (ask(host, "driver", { message: host.comment(toStr(sql)) }) as Described[])
      .map(([name, type, precision, scale]) => {
        const isDecimal = type === "FIXED" && scale;
        const own = isDecimal ? `NUMBER(${precision},${scale})` : GLUE_TYPES[type] ?? type;
        return `${quoteIdentifier(name.toLowerCase())} ${own}`;
      }),
});
