import {
  type Kwargs,
  methodTable,
  type Optional,
  pairsOf,
  PyClass,
  PyFunction,
  toData,
  toStr,
  type Value,
} from "../../python/mod.ts";
import type { Dialect, Policy } from "../contract/dialect.ts";
import { field, optionalText } from "./arguments.ts";
import { partsObject } from "./parts_object.ts";
import { Relation } from "./relation.ts";
import { amendFields, readRelationType, RELATION_TYPES } from "./relation_fields.ts";
import { EPHEMERAL_PREFIX, type NamedResource, quotePolicy, relationOf } from "./relation_of.ts";

interface RelationClass {
  dialect: Dialect;
  quoting: Partial<Policy>;
}

function amended(relation: Relation, kwargs: Kwargs): Relation {
  return kwargs.size === 0 ? relation : relation.with(amendFields(relation.fields, kwargs));
}

function resourceOf(node: Value): NamedResource {
  const text = (name: string) => optionalText(field(node, name));
  return {
    database: text("database"),
    schema: text("schema"),
    identifier: text("identifier") ?? text("alias"),
    quoting: toData(field(node, "quoting")) as NamedResource["quoting"],
  };
}

const METHODS = methodTable<RelationClass>({
  "create(database?, schema?, identifier?, type?, **kwargs)": (
    { dialect, quoting },
    database: Optional,
    schema: Optional,
    identifier: Optional,
    type: Optional,
    kwargs: Kwargs,
  ) =>
    amended(
      Relation.create(dialect, {
        database: optionalText(database),
        schema: optionalText(schema),
        identifier: optionalText(identifier),
        type: readRelationType(type),
        quote: quotePolicy(dialect, quoting),
      }),
      kwargs,
    ),
  "create_from(quoting, relation_config, **kwargs)": (
    self,
    _quoting,
    node: Value,
    kwargs: Kwargs,
  ) => amended(relationOf(self.dialect, self.quoting, resourceOf(node)), kwargs),
  "create_ephemeral_from(relation_config, **kwargs)": ({ dialect }, node: Value, kwargs: Kwargs) =>
    amended(relationOf(dialect, {}, resourceOf(node), { ephemeral: true }), kwargs),
  "from_dict(data)": ({ dialect }, data: Value) =>
    amended(
      Relation.create(dialect, {}),
      new Map(Array.from(pairsOf(data), ([key, item]) => [toStr(key), item])),
    ),
  "add_ephemeral_prefix(name)": (_self, name: Value) => EPHEMERAL_PREFIX + toStr(name),
  "get_default_quote_policy()": ({ dialect }) => partsObject("Policy", dialect.quoting),
  "get_default_include_policy()": ({ dialect }) => partsObject("Policy", dialect.relation.include),
  "scd_args(primary_key, updated_at)": (_self, key: Value, updatedAt: Value) => [
    ...Array.isArray(key) ? key : [key],
    updatedAt,
  ],
});

/** Returns a constant or class method of `api.Relation`. */
export function relationClassMember(
  dialect: Dialect,
  quoting: Partial<Policy>,
  name: string,
): Value | undefined {
  if (name === "get_relation_type") {
    return new PyClass("RelationType", ["value"], readRelationType, (n) => RELATION_TYPES.get(n));
  }
  const method = METHODS.get(name);
  if (!method) return RELATION_TYPES.get(name);
  return new PyFunction(name, (args, kwargs) => method({ dialect, quoting }, args, kwargs));
}
