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
import type { Relation } from "./relation.ts";
import {
  amendFields,
  readRelationType,
  relationTypeMember,
  relationTypeNamed,
} from "./relation_fields.ts";
import {
  EPHEMERAL_PREFIX,
  type NamedResource,
  quotePolicy,
  type RelationFields,
  resourceFields,
} from "./relation_name.ts";

interface RelationClass {
  dialect: Dialect;
  quoting: Partial<Policy>;
  create(fields: Partial<RelationFields>): Relation;
}

function amended(relation: Relation, kwargs: Kwargs): Relation {
  return kwargs.size === 0
    ? relation
    : relation.with(amendFields(relation.dialect, relation.fields, kwargs));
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
    { dialect, quoting, create },
    database: Optional,
    schema: Optional,
    identifier: Optional,
    type: Optional,
    kwargs: Kwargs,
  ) =>
    amended(
      create({
        database: optionalText(database),
        schema: optionalText(schema),
        identifier: optionalText(identifier),
        type: readRelationType(dialect, type),
        quote: quotePolicy(dialect, quoting),
      }),
      kwargs,
    ),
  "create_from(quoting, relation_config, **kwargs)": (
    self,
    _quoting,
    node: Value,
    kwargs: Kwargs,
  ) => amended(self.create(resourceFields(self.dialect, self.quoting, resourceOf(node))), kwargs),
  "create_ephemeral_from(relation_config, **kwargs)": (
    { dialect, create },
    node: Value,
    kwargs: Kwargs,
  ) => amended(create(resourceFields(dialect, {}, resourceOf(node), { ephemeral: true })), kwargs),
  "from_dict(data)": ({ create }, data: Value) =>
    amended(
      create({}),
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
export function relationClassMember(self: RelationClass, name: string): Value | undefined {
  const constant = (name: string) => relationTypeNamed(self.dialect, name);
  if (name === "get_relation_type") {
    const read = (value: Value) =>
      relationTypeMember(self.dialect, readRelationType(self.dialect, value));
    return new PyClass(
      "RelationType",
      ["value"],
      read,
      (key) => constant(key) && read(constant(key)!),
    );
  }
  const method = METHODS.get(name);
  if (!method) return constant(name);
  return new PyFunction(name, (args, kwargs) => method(self, args, kwargs));
}
