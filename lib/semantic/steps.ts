import type { SqlDialect } from "./sql_dialect.ts";

/** The parts of one `select`. */
export interface Select {
  distinct?: boolean;
  columns: string[];
  from: string;
  joins?: string[];
  where?: string[];
  groupBy?: string[];
  orderBy?: string[];
  limit?: number | null;
}

/** Builds a query as a chain of named steps. A step that is needed twice is written once. */
export class Steps {
  readonly #steps = new Map<string, string>();
  readonly #shortened = new Map<string, string>();

  constructor(readonly dialect: SqlDialect) {}

  /** Returns a column's name as SQL. */
  name(column: string): string {
    const { maxNameLength, quote } = this.dialect;
    if (column.length <= maxNameLength) return quote(column);
    if (!this.#shortened.has(column)) {
      this.#shortened.set(column, `${column.slice(0, maxNameLength - 8)}__${this.#shortened.size}`);
    }
    return quote(this.#shortened.get(column)!);
  }

  /** Returns the names of the items' columns, as SQL. */
  names(items: readonly { column: string }[]): string[] {
    return items.map(({ column }) => this.name(column));
  }

  /** Adds a step and returns the name to select from. */
  add(label: string, select: Select): string {
    const sql = sqlOf(select);
    if (!this.#steps.has(sql)) {
      // The prefix keeps a step from hiding one of the user's tables.
      this.#steps.set(sql, `_${this.#steps.size + 1}_${label.slice(0, 48).replace(/\W/g, "_")}`);
    }
    return this.#steps.get(sql)!;
  }

  /** Returns the whole query, ending in `select`. */
  finish(select: Select): string {
    // Only the lines that Sluice starts are indented: a user's string may hold a line break.
    const steps = [...this.#steps].map(([sql, name]) => `${name} as (\n  ${sql}\n)`);
    return `with ${steps.join(",\n")}\n${sqlOf(select, "")}`;
  }
}

/** Returns SQL that a user wrote, made safe to continue on the same line. */
export function embedded(sql: string): string {
  return sql.includes("--") ? `${sql.trim()}\n` : sql.trim();
}

/** Where `where` is not a reserved word, `from t where (name)` is an alias with its columns. */
function enclosed(condition: string): string {
  return /^\s*[\w"`]+\s*$/.test(condition) ? condition : `(${condition})`;
}

function sqlOf(select: Select, indent = "  "): string {
  const { distinct, columns, from, joins = [], where = [], groupBy = [], orderBy = [] } = select;
  const lines = [
    distinct ? "select distinct" : "select",
    ...columns.map((column, at) => `  ${column}${at < columns.length - 1 ? "," : ""}`),
    `from ${from}`,
    ...joins,
    ...where.map((condition, at) => `${at === 0 ? "where" : "  and"} ${enclosed(condition)}`),
    ...groupBy.length > 0 ? [`group by ${groupBy.join(", ")}`] : [],
    ...orderBy.length > 0 ? [`order by ${orderBy.join(", ")}`] : [],
    ...typeof select.limit === "number" ? [`limit ${select.limit}`] : [],
  ];
  return lines.join(`\n${indent}`);
}
