import { type Dialect, STANDARD_DIALECT, USUAL_SYNTAX } from "../../adapters/mod.ts";

/** What is known of a type beyond its name. */
interface Traits {
  /** The SQL parser's name for it, if that is not the type's. */
  grammar?: string;
  /** The types whose macros its adapter inherits. */
  parents?: string[];
  quote?: string;
  /** Its relations have names of two parts. */
  onlySchemas?: boolean;
  /** The type that `type_string()` gives. */
  text?: string;
}

const MYSQL: Traits = { quote: "`", onlySchemas: true, text: "CHAR" };
const T_SQL: Traits = { grammar: "tsql", text: "VARCHAR(8000)" };

const TRAITS: ReadonlyMap<string, Traits> = new Map(Object.entries<Traits>({
  athena: { text: "VARCHAR" },
  clickhouse: { quote: "`", onlySchemas: true, text: "String" },
  doris: MYSQL,
  fabric: T_SQL,
  hive: { quote: "`", onlySchemas: true, text: "STRING" },
  mariadb: { ...MYSQL, grammar: "mysql" },
  materialize: { parents: ["postgres"] },
  mysql: MYSQL,
  presto: { text: "VARCHAR" },
  risingwave: { parents: ["postgres"] },
  singlestore: MYSQL,
  sqlserver: T_SQL,
  starrocks: MYSQL,
  synapse: { ...T_SQL, parents: ["fabric"] },
  tidb: MYSQL,
  trino: { text: "VARCHAR" },
}));

/** Returns the dialect in which a project of a type without an adapter is read. */
export function unconnectedDialect(type: string): Dialect {
  const { grammar = type, parents = [], quote = '"', text = "TEXT" } = TRAITS.get(type) ?? {};
  return {
    ...STANDARD_DIALECT,
    type,
    parents,
    quoteCharacter: quote,
    column: { ...STANDARD_DIALECT.column, labels: { STRING: text } },
    // Nothing is known against it, so no model is warned.
    concurrentBatches: true,
    syntax: { ...USUAL_SYNTAX, grammar },
  };
}

/** Tells whether a database stands above the schemas of a type. */
export function hasDatabases(type: string): boolean {
  return !TRAITS.get(type)?.onlySchemas;
}
