import {
  isTruthy,
  pairsOf,
  toList,
  toRepr,
  toStr,
  type Value,
  valueError,
} from "../../python/mod.ts";
import { type ConstraintType, quoteIdentifier } from "../contract/dialect.ts";
import type { AdapterHost } from "./adapter_host.ts";
import { field, optionalText, textList } from "./arguments.ts";

interface Constraint {
  type: ConstraintType | "custom";
  name: string;
  expression: string;
  /** The columns of a model-level constraint, in parentheses. */
  columns: string;
  /** What a foreign key references. */
  target: string;
}

type Renderers = Partial<Record<Constraint["type"], (constraint: Constraint) => string>>;

const words = (...parts: string[]) => parts.filter(Boolean).join(" ");

const ON_COLUMN: Renderers = {
  check: ({ expression }) => expression && `check (${expression})`,
  not_null: ({ expression }) => words("not null", expression),
  unique: ({ expression }) => words("unique", expression),
  primary_key: ({ expression }) => words("primary key", expression),
  foreign_key: ({ target }) => target && `references ${target}`,
  custom: ({ expression }) => expression,
};

const ON_MODEL: Renderers = {
  check: ON_COLUMN.check,
  unique: ({ expression, columns }) => words("unique", expression, columns),
  primary_key: ({ expression, columns }) => words("primary key", expression, columns),
  foreign_key: ({ target, columns }) => target && `foreign key ${columns} references ${target}`,
  custom: ON_COLUMN.custom,
};

const WARNINGS = {
  not_supported: ["warn_unsupported", "ConstraintNotSupported", "does not support"],
  not_enforced: ["warn_unenforced", "ConstraintNotEnforced", "does not enforce"],
};

function read({ dialect }: AdapterHost, raw: Value): Constraint {
  const text = (name: string) => optionalText(field(raw, name)) ?? "";
  const type = text("type");
  if (!Object.hasOwn(ON_COLUMN, type)) {
    const known = Object.keys(ON_COLUMN).join(", ");
    throw valueError(
      `Cannot read the constraint ${toRepr(raw)}`,
      `Its type must be one of ${known}.`,
    );
  }
  const parts = text("to").match(/(?:"[^"]*"|[^."])+/g) ?? [];
  const to = parts.slice(dialect.qualifiedForeignKeys ? 0 : -2).join(".");
  const toColumns = textList(field(raw, "to_columns")).join(", ");
  return {
    type: type as Constraint["type"],
    name: text("name"),
    expression: text("expression"),
    columns: `(${textList(field(raw, "columns")).join(", ")})`,
    target: to && toColumns ? `${to} (${toColumns})` : text("expression"),
  };
}

/** Returns a constraint's SQL, which is empty if the database has no use for it. */
export function constraintSql(host: AdapterHost, raw: Value, on: "column" | "model"): string {
  const renderers = on === "model" ? ON_MODEL : ON_COLUMN;
  const constraint = read(host, raw);
  const { type, name } = constraint;
  const support = type === "custom" ? "enforced" : host.dialect.constraints[type];
  if (support !== "enforced") {
    const [setting, warning, verb] = WARNINGS[support];
    if (field(raw, setting) !== false) {
      const message = `${host.dialect.type} ${verb} ${type} constraints.`;
      host.warn(warning, `${message} Set "${setting}: false" on the constraint to accept that.`);
    }
    if (support === "not_supported") return "";
  }
  const sql = renderers[type]?.(constraint).trim() ?? "";
  return sql && name && on === "model" ? `constraint ${name} ${sql}` : sql;
}

/** Returns the definition of each of a model's `columns`, with its constraints. */
export function columnDefinitions(host: AdapterHost, columns: Value): string[] {
  return Array.from(pairsOf(columns), ([, column]) => {
    const name = toStr(field(column, "name"));
    return words(
      isTruthy(field(column, "quote")) ? quoteIdentifier(name, host.dialect.quoteCharacter) : name,
      toStr(field(column, "data_type")),
      ...toList(field(column, "constraints") ?? []).map((raw) =>
        constraintSql(host, raw, "column")
      ),
    );
  });
}

/** Returns the SQL of a model's own `constraints`. */
export function modelConstraints(host: AdapterHost, constraints: Value): string[] {
  return toList(constraints).map((raw) => constraintSql(host, raw, "model")).filter(Boolean);
}
