import type { Data, DataRecord, Value } from "../../python/mod.ts";
import type { Dialect } from "../contract/dialect.ts";
import type { CachedRelation } from "../contract/protocol.ts";
import type { AdapterHost, Methods } from "./adapter_host.ts";
import type { Column } from "./column.ts";
import type { Relation } from "./relation.ts";
import type { NamedResource } from "./relation_name.ts";

/** The code that an adapter adds to what templates see. It runs in threads without permissions. */
export interface TemplateHalf {
  /** Methods of `adapter`. They take precedence over the common ones. */
  methods?: Methods;
  /** What those that need the database give instead while a project is parsed. */
  standIns?: Methods;
  /** Further attributes of `adapter`. */
  attributes?: ReadonlyMap<string, (host: AdapterHost) => Value>;
  /** The class of every relation. */
  Relation?: typeof Relation;
  /** Further types of relation, by the names of their constants. */
  relationTypes?: Readonly<Record<string, string>>;
  /** Further fields of a relation, with their defaults. Their values are in `fields.extra`. */
  relationFields?: Readonly<Record<string, string | number | boolean | null>>;
  /** The class of every column. */
  Column?: typeof Column;
  /** Returns the names of a database's schemas, where `list_schemas` does not give just those. */
  listSchemas?(host: AdapterHost, database: string | null): string[];
  /** Returns a schema's relations, where the macro that lists them does not give the usual rows. */
  listRelations?(host: AdapterHost, schema: Relation): CachedRelation[];
  /** Calls `build`, which runs the materialization of a node with that config. */
  aroundMaterialization?<Result>(
    host: AdapterHost,
    config: DataRecord,
    build: () => Result,
  ): Result;
  /** Returns what the driver gets with each query as `settings`. */
  querySettings?(host: AdapterHost): Data;
  /** Returns the SQL that stands in for a source's name, if there is any. */
  sourceLocation?(source: NamedResource, dialect: Dialect): string | null;
}

// A symbol survives a spread and is left out of JSON, so the dialect still travels as data.
const HALF = Symbol("template half");
const NONE: TemplateHalf = {};

/** Returns a dialect that carries its adapter's code within this thread. */
export function withHalf(dialect: Dialect, half: TemplateHalf): Dialect {
  return { ...dialect, [HALF]: half } as Dialect;
}

/** Returns the code that a dialect carries. */
export function halfOf(dialect: Dialect): TemplateHalf {
  return (dialect as { [HALF]?: TemplateHalf })[HALF] ?? NONE;
}
