import {
  Dict,
  getAttr,
  type Kwargs,
  type Method,
  methodTable,
  Namespace,
  type Optional,
  PySet,
  textOf,
  toStr,
  toValue,
  type Value,
} from "../../python/mod.ts";
import { quoteIdentifier } from "../contract/dialect.ts";
import { field, optionalText } from "./arguments.ts";
import { indexChanges } from "./indexes.ts";
import { partsObject } from "./parts_object.ts";
import type { Relation } from "./relation.ts";
import { relationClassMember } from "./relation_class.ts";
import { amendFields, amendPolicy, relationTypeMember } from "./relation_fields.ts";
import { halfOf } from "./template_half.ts";

type Attribute = (relation: Relation) => Value;

const isOfType = (type: string): Attribute => ({ fields }) => fields.type === type;

const ATTRIBUTES: ReadonlyMap<string, Attribute> = new Map(Object.entries<Attribute>({
  database: ({ fields }) => fields.database,
  schema: ({ fields }) => fields.schema,
  identifier: ({ fields }) => fields.identifier,
  name: ({ fields }) => fields.identifier,
  table: ({ fields }) => fields.identifier,
  type: ({ dialect, fields }) => relationTypeMember(dialect, fields.type),
  path: ({ fields }) => partsObject("Path", fields),
  quote_policy: ({ fields }) => partsObject("Policy", fields.quote),
  include_policy: ({ fields }) => partsObject("Policy", fields.include),
  quote_character: ({ dialect }) => dialect.quoteCharacter,
  require_alias: ({ dialect }) => dialect.relation.aliasSubqueries,
  dbt_created: ({ fields }) => fields.dbtCreated ?? false,
  limit: ({ fields }) => fields.limit ?? null,
  event_time_filter: ({ fields: { eventTimeFilter: filter } }) =>
    filter ? toValue({ start: null, end: null, ...filter }) : null,
  catalog: () => null,
  external: ({ fields }) => fields.external ?? null,
  information_schema_view: ({ fields }) => fields.informationView ?? null,
  is_table: isOfType("table"),
  is_view: isOfType("view"),
  is_cte: isOfType("cte"),
  is_materialized_view: isOfType("materialized_view"),
  is_pointer: isOfType("pointer_table"),
  is_function: isOfType("function"),
  renameable_relations: ({ dialect }) => new PySet(dialect.relation.renameable),
  replaceable_relations: ({ dialect }) => new PySet(dialect.relation.replaceable),
  can_be_renamed: ({ dialect, fields }) => dialect.relation.renameable.includes(fields.type ?? ""),
  can_be_replaced: ({ dialect, fields }) =>
    dialect.relation.replaceable.includes(fields.type ?? ""),
}));

const byPart = ([database, schema, identifier]: Optional[]) => ({ database, schema, identifier });
const incorporate = (self: Relation, kwargs: Kwargs) =>
  self.with(amendFields(self.dialect, self.fields, kwargs));

const METHODS = methodTable<Relation>({
  "render()": (self) => self.render(),
  "render_limited()": (self) => self.renderLimited(),
  "render_event_time_filtered(rendered?)": (self, rendered: Optional) =>
    self.renderFiltered(optionalText(rendered) || self.render()),
  "incorporate(**kwargs)": incorporate,
  "replace(**kwargs)": incorporate,
  "replace_path(**kwargs)": (self, path: Kwargs) =>
    incorporate(self, new Map([["path", new Dict(path)]])),
  "quote(database?, schema?, identifier?)": (self, ...given: Optional[]) =>
    self.with({ quote: amendPolicy(self.fields.quote, (part) => byPart(given)[part]) }),
  "include(database?, schema?, identifier?)": (self, ...given: Optional[]) =>
    self.with({ include: amendPolicy(self.fields.include, (part) => byPart(given)[part]) }),
  "without_identifier()": (self) => self.withoutIdentifier(),
  "information_schema(view_name?)": (self, view: Optional) =>
    self.informationSchema(textOf(view) ?? null),
  "information_schema_only()": (self) => self.informationSchema(),
  "matches(database?, schema?, identifier?)": (self, ...given: Optional[]) =>
    self.matches({
      database: optionalText(given[0]),
      schema: optionalText(given[1]),
      identifier: optionalText(given[2]),
    }),
  "quoted(identifier)": (self, name: Value) =>
    quoteIdentifier(toStr(name), self.dialect.quoteCharacter),
  "get(key, default?)"(self, key: Value, fallback: Value = null) {
    if (key === "metadata") return Dict.of({ type: self.typeName });
    const value = getAttr(self, toStr(key));
    return value === undefined ? fallback : value;
  },
  "to_dict(**kwargs)": (self) => self.toDict(),
  "relation_max_name_length()": (self) => self.dialect.relation.maxNameLength,
  "get_function_config(model)"(_self, model: Value) {
    if (field(model, "resource_type") !== "function") return null;
    const config = field(model, "config");
    return new Namespace("FunctionConfig", {
      language: field(model, "language"),
      type: field(config, "type"),
      runtime_version: field(config, "runtime_version"),
      entry_point: field(config, "entry_point"),
    });
  },
  "get_function_macro_name(config)": (_self, config: Value) =>
    `${toStr(field(config, "type"))}_function_${toStr(field(config, "language"))}`,
  "get_materialized_view_config_change_collection(relation_results, relation_config)": (
    _self,
    existing: Value,
    model: Value,
  ) => indexChanges(field(existing, "indexes"), field(field(model, "config"), "indexes")),
});

/** Returns an attribute of a relation, or of its class. */
export function relationAttribute(relation: Relation, name: string): Value | undefined {
  const attribute = ATTRIBUTES.get(name);
  if (attribute) return attribute(relation);
  if (METHODS.has(name)) return undefined;
  const { dialect, fields } = relation;
  const own = halfOf(dialect).relationFields ?? {};
  if (Object.hasOwn(own, name)) return toValue(fields.extra?.[name] ?? own[name]);
  const create = relation.another.bind(relation);
  return relationClassMember({ dialect, quoting: {}, create }, name);
}

/** Returns a method of relations. */
export function relationMethod(name: string): Method<Relation> | undefined {
  return METHODS.get(name);
}
