import { didYouMean } from "../../errors/mod.ts";
import {
  expectInt,
  getItem,
  isTruthy,
  type Kwargs,
  type Optional,
  toStr,
  type Value,
  valueError,
} from "../../python/mod.ts";
import type { Policy } from "../contract/dialect.ts";
import { field, isAbsent, optionalText } from "./arguments.ts";
import type { RelationFields } from "./relation.ts";

/** The types of relation, by the names of their constants. */
export const RELATION_TYPES: ReadonlyMap<string, string> = new Map(Object.entries({
  Table: "table",
  View: "view",
  CTE: "cte",
  MaterializedView: "materialized_view",
  Ephemeral: "ephemeral",
  External: "external",
  PointerTable: "pointer_table",
  Function: "function",
}));

const TYPE_NAMES: readonly string[] = [...RELATION_TYPES.values()];

/** Whether a relation can have this type. */
export function isRelationType(name: string): boolean {
  return TYPE_NAMES.includes(name);
}

/** Checks a template's relation type. */
export function readRelationType(value: Optional): string | null {
  const name = isAbsent(value) ? null : optionalText(value);
  if (name === null || isRelationType(name)) return name;
  throw valueError(
    `"${name}" is not a type of relation`,
    didYouMean(name, TYPE_NAMES) ?? `Use one of ${TYPE_NAMES.join(", ")}.`,
  );
}

/** Returns `policy` with each part that `given` has a value for. */
export function amendPolicy(policy: Policy, given: (part: keyof Policy) => Optional): Policy {
  const pick = (part: keyof Policy) => isAbsent(given(part)) ? policy[part] : isTruthy(given(part));
  return { database: pick("database"), schema: pick("schema"), identifier: pick("identifier") };
}

type FieldReader = (value: Value, fields: RelationFields) => Partial<RelationFields>;

const READERS: ReadonlyMap<string, FieldReader> = new Map(Object.entries<FieldReader>({
  path(path, fields) {
    const pick = (part: keyof Policy) => {
      const given = getItem(path, part);
      return given === undefined ? fields[part] : optionalText(given);
    };
    return { database: pick("database"), schema: pick("schema"), identifier: pick("identifier") };
  },
  type: (type) => ({ type: readRelationType(type) }),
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
export function amendFields(fields: RelationFields, kwargs: Kwargs): RelationFields {
  const amended = { ...fields };
  for (const [name, value] of kwargs) Object.assign(amended, READERS.get(name)?.(value, amended));
  return amended;
}
