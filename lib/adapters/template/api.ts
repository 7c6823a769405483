import { Dict, Namespace, type PyObject } from "../../python/mod.ts";
import type { Dialect, Policy } from "../contract/dialect.ts";
import { columnClass } from "./column.ts";
import { Relation } from "./relation.ts";
import { relationClassMember } from "./relation_class.ts";

/** Returns `api.Relation`, whose `create` applies the project's quoting. */
export function relationClass(dialect: Dialect, quoting: Partial<Policy>): PyObject {
  const create = Relation.create.bind(Relation, dialect);
  return new Namespace(
    "RelationProxy",
    (name) => relationClassMember({ dialect, quoting, create }, name),
  );
}

/** Returns the `api` variable. */
export function createApi(dialect: Dialect, quoting: Partial<Policy>): Dict {
  return Dict.of({ Relation: relationClass(dialect, quoting), Column: columnClass(dialect) });
}
