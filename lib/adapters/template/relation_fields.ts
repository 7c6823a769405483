import { didYouMean } from "../../errors/mod.ts";
import {
  expectInt,
  getItem,
  isTruthy,
  type Kwargs,
  type Optional,
  StrEnum,
  toData,
  toStr,
  type Value,
  valueError,
} from "../../python/mod.ts";
import type { Dialect, Policy } from "../contract/dialect.ts";
import { field, isAbsent, optionalText } from "./arguments.ts";
import type { RelationFields } from "./relation_name.ts";
import { halfOf } from "./template_half.ts";

const COMMON_TYPES: Readonly<Record<string, string>> = {
  Table: "table",
  View: "view",
  CTE: "cte",
  MaterializedView: "materialized_view",
  Ephemeral: "ephemeral",
  External: "external",
  PointerTable: "pointer_table",
  Function: "function",
};

function typesOf(dialect: Dialect): Readonly<Record<string, string>> {
  const own = halfOf(dialect).relationTypes;
  return own ? { ...COMMON_TYPES, ...own } : COMMON_TYPES;
}

/** Returns the type of relation that a constant such as `Table` stands for. */
export function relationTypeNamed(dialect: Dialect, constant: string): string | undefined {
  const types = typesOf(dialect);
  return Object.hasOwn(types, constant) ? types[constant] : undefined;
}

/** Returns a type of relation as the member of an enum that templates see. */
export function relationTypeMember(dialect: Dialect, type: string | null): Value {
  const [name] = Object.entries(typesOf(dialect)).find(([, text]) => text === type) ?? [];
  return name === undefined ? type : new StrEnum("RelationType", name, type!);
}

/** Whether a relation can have this type. */
export function isRelationType(dialect: Dialect, name: string): boolean {
  return Object.values(typesOf(dialect)).includes(name);
}

/** Checks a template's relation type. */
export function readRelationType(dialect: Dialect, value: Optional): string | null {
  const name = isAbsent(value) ? null : optionalText(value);
  if (name === null || isRelationType(dialect, name)) return name;
  const known = Object.values(typesOf(dialect));
  throw valueError(
    `"${name}" is not a type of relation`,
    didYouMean(name, known) ?? `Use one of ${known.join(", ")}.`,
  );
}

/** Returns `policy` with each part that `given` has a value for. */
export function amendPolicy(policy: Policy, given: (part: keyof Policy) => Optional): Policy {
  const pick = (part: keyof Policy) => isAbsent(given(part)) ? policy[part] : isTruthy(given(part));
  return { database: pick("database"), schema: pick("schema"), identifier: pick("identifier") };
}

type FieldReader = (
  value: Value,
  fields: RelationFields,
  dialect: Dialect,
) => Partial<RelationFields>;

const READERS: ReadonlyMap<string, FieldReader> = new Map(Object.entries<FieldReader>({
  path(path, fields) {
    const pick = (part: keyof Policy) => {
      const given = getItem(path, part);
      return given === undefined ? fields[part] : optionalText(given);
    };
    return { database: pick("database"), schema: pick("schema"), identifier: pick("identifier") };
  },
  type: (type, _fields, dialect) => ({ type: readRelationType(dialect, type) }),
  quote_policy: (given, { quote }) => ({ quote: amendPolicy(quote, (part) => field(given, part)) }),
  include_policy: (given, { include }) => ({
    include: amendPolicy(include, (part) => field(given, part)),
  }),
  dbt_created: (created) => ({ dbtCreated: isTruthy(created) }),
  limit: (limit) => ({ limit: isAbsent(limit) ? null : expectInt(limit, "A relation's limit") }),
  event_time_filter: (filter) => ({
    eventTimeFilter: isAbsent(filter) ? null : {
      field_name: toStr(field(filter, "field_name")),
      start: optionalText(field(filter, "start")),
      end: optionalText(field(filter, "end")),
    },
  }),
  external: (sql) => ({ external: optionalText(sql) }),
  information_schema_view: (view) => ({ informationView: optionalText(view) }),
}));

/** Applies keyword arguments under dbt's field names. Like dbt, it ignores those it does not know. */
export function amendFields(
  dialect: Dialect,
  fields: RelationFields,
  kwargs: Kwargs,
): RelationFields {
  const amended = { ...fields };
  const own = halfOf(dialect).relationFields ?? {};
  for (const [name, value] of kwargs) {
    if (Object.hasOwn(own, name)) amended.extra = { ...amended.extra, [name]: toData(value) };
    else Object.assign(amended, READERS.get(name)?.(value, amended, dialect));
  }
  return amended;
}
