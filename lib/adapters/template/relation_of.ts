import type { Dialect, Policy } from "../contract/dialect.ts";
import { externalLocation } from "./external_location.ts";
import { type EventTimeFilter, Relation, type RelationFields, renderName } from "./relation.ts";

/** What the name of an ephemeral model's common table expression starts with. */
export const EPHEMERAL_PREFIX = "__dbt__cte__";

/** A quoting config, in which a missing or null part is left to the next one out. */
type Quoting = { [Part in keyof Policy]?: boolean | null };

/** The fields of a node or source that name its relation. */
export interface NamedResource {
  database?: string | null;
  schema?: string | null;
  alias?: string | null;
  /** A source has this in place of an alias. */
  identifier?: string | null;
  resource_type?: string;
  name?: string;
  /** A source's own quoting. */
  quoting?: Quoting | null;
  meta?: object | null;
  config?: object | null;
  tags?: string[];
}

/** How a resource is read. */
export interface RelationOptions {
  type?: string | null;
  /** Gives the name of the model's common table expression. */
  ephemeral?: boolean;
  limit?: number | null;
  eventTimeFilter?: EventTimeFilter | null;
}

/** Returns the dialect's quoting, amended by a project's and then by a source's. */
export function quotePolicy(dialect: Dialect, project: Quoting, own?: Quoting | null): Policy {
  return {
    database: own?.database ?? project.database ?? dialect.quoting.database,
    schema: own?.schema ?? project.schema ?? dialect.quoting.schema,
    identifier: own?.identifier ?? project.identifier ?? dialect.quoting.identifier,
  };
}

function fieldsOf(dialect: Dialect, quoting: Quoting, resource: NamedResource): RelationFields {
  const isSource = resource.resource_type === "source";
  return {
    database: resource.database ?? null,
    schema: resource.schema ?? null,
    identifier: resource.identifier ?? resource.alias ?? null,
    type: null,
    quote: quotePolicy(dialect, quoting, resource.quoting),
    include: dialect.relation.include,
    external: isSource && dialect.relation.externalSources ? externalLocation(resource) : null,
  };
}

/** Returns the relation that `ref`, `source`, `function` or `this` gives for a resource. */
export function relationOf(
  dialect: Dialect,
  quoting: Quoting,
  resource: NamedResource,
  { ephemeral, type, limit, eventTimeFilter }: RelationOptions = {},
): Relation {
  // A project's quoting is for what it builds: sources were named by someone else.
  const fields = fieldsOf(dialect, resource.resource_type === "source" ? {} : quoting, resource);
  if (ephemeral) {
    return Relation.create(dialect, {
      identifier: EPHEMERAL_PREFIX + fields.identifier,
      type: "cte",
      quote: { ...dialect.quoting, identifier: false },
      limit,
      eventTimeFilter,
    });
  }
  return new Relation(dialect, { ...fields, type: type ?? null, limit, eventTimeFilter });
}

/** Returns a resource's `relation_name`, which follows the project's quoting even for a source. */
export function relationName(dialect: Dialect, quoting: Quoting, resource: NamedResource): string {
  return renderName(dialect, fieldsOf(dialect, quoting, resource));
}
