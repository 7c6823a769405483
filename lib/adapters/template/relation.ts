import { SluiceError } from "../../errors/mod.ts";
import {
  Dict,
  getAttr,
  type HashKey,
  type Method,
  PyObject,
  toStr,
  toValue,
  typeName,
  type Value,
  valueError,
} from "../../python/mod.ts";
import { type Dialect, foldName } from "../contract/dialect.ts";
import type { CachedRelation } from "../contract/protocol.ts";
import { relationAttribute, relationMethod } from "./relation_members.ts";
import {
  type NamedResource,
  type Part,
  PARTS,
  type Quoting,
  type RelationFields,
  type RelationOptions,
  renderName,
  resourceFields,
  withinDialect,
} from "./relation_name.ts";
import { halfOf } from "./template_half.ts";

/**
 * The name of a table, view, function or schema, as templates see it. It never changes. An adapter
 * may extend the class, so make one with `create`.
 */
export class Relation extends PyObject {
  readonly typeName: string;

  constructor(readonly dialect: Dialect, readonly fields: Readonly<RelationFields>) {
    super();
    const { className, maxNameLength, include } = dialect.relation;
    if (
      !include.database && fields.database && fields.schema && fields.database !== fields.schema
    ) {
      throw new SluiceError(
        "Runtime",
        `Cannot use database "${fields.database}": ${dialect.type} has only schemas`,
        { hint: 'Remove "database", and set "schema".' },
      );
    }
    this.typeName = fields.informationView === undefined ? className : "InformationSchema";
    // A relation without a type may belong to a test, whose long name is never created.
    const { identifier, type } = fields;
    if (maxNameLength && type && identifier && identifier.length > maxNameLength) {
      throw new SluiceError(
        "Runtime",
        `The name "${identifier}" is longer than the ${maxNameLength} characters that ${dialect.type} allows`,
        { hint: 'Give it a shorter name, or set an "alias".' },
      );
    }
  }

  /** Makes a relation that follows the dialect in whatever `fields` leaves out. */
  static create(dialect: Dialect, fields: Partial<RelationFields>): Relation {
    return new (halfOf(dialect).Relation ?? Relation)(dialect, {
      database: null,
      schema: null,
      identifier: null,
      type: null,
      quote: dialect.quoting,
      include: dialect.relation.include,
      ...fields,
    });
  }

  /** Returns a copy with some fields changed. */
  with(changes: Partial<RelationFields>): Relation {
    return this.another({ ...this.fields, ...changes });
  }

  /** Makes another relation in the same dialect. */
  another(fields: Partial<RelationFields>): Relation {
    return Relation.create(this.dialect, fields);
  }

  /** The name and type, as the relation cache holds them. */
  get cached(): CachedRelation {
    const { database, schema, identifier, type, extra } = this.fields;
    return withinDialect(this.dialect, {
      database,
      schema,
      identifier,
      type,
      ...extra && { extra },
    });
  }

  /** Returns the bare name, without any limit or filter. */
  render(): string {
    return renderName(this.dialect, this.fields);
  }

  /** Returns the name, or a subquery when there is a limit. */
  renderLimited(): string {
    const { limit = null } = this.fields;
    if (limit === null) return this.render();
    const clause = limit === 0 ? "where false limit 0" : `limit ${limit}`;
    return this.#subquery(this.render(), clause, "limit");
  }

  /** Returns `source`, or a subquery of it when there is an event-time filter. */
  renderFiltered(source: string): string {
    if (!this.fields.eventTimeFilter) return source;
    const { field_name, start, end } = this.fields.eventTimeFilter;
    const bounds = [
      start && this.timeBound(field_name, ">=", start),
      end && this.timeBound(field_name, "<", end),
    ];
    const condition = bounds.filter(Boolean).join(" and ");
    return condition ? this.#subquery(source, `where ${condition}`, "et_filter") : source;
  }

  /** Returns the condition for one end of an event-time filter. */
  protected timeBound(column: string, operator: ">=" | "<", time: string): string {
    return `${column} ${operator} '${time}'`;
  }

  #subquery(source: string, clause: string, purpose: string): string {
    const query = `(select * from ${source} ${clause})`;
    if (!this.dialect.relation.aliasSubqueries) return query;
    const name = `${this.fields.identifier}`.replace(/[^\p{L}\p{N}_$]/gu, "_");
    return `${query} _dbt_${purpose}_subq_${name}`;
  }

  /** Returns the relation of this one's schema. */
  withoutIdentifier(): Relation {
    return this.with({ identifier: null, include: { ...this.fields.include, identifier: false } });
  }

  /** Returns the same relation under the names that the database's catalog has for it. */
  asStored(): Relation {
    const { dialect, fields } = this;
    const folded = PARTS.filter((part) =>
      !fields.quote[part] && fields[part]?.includes(dialect.quoteCharacter) === false
    );
    return this.with(
      Object.fromEntries(folded.map((part) => [part, foldName(dialect, fields[part]!)])),
    );
  }

  /** Returns the information schema of this one's database, or a view in it. */
  informationSchema(view: string | null = null): Relation {
    const { database, quote } = this.fields;
    return Relation.create(this.dialect, {
      database,
      identifier: "INFORMATION_SCHEMA",
      type: "view",
      quote: { ...quote, identifier: false },
      include: { database: database !== null, schema: false, identifier: true },
      informationView: view,
    });
  }

  /** Whether the given parts are this relation's. It is an error if only their case differs. */
  matches(wanted: Record<Part, string | null>): boolean {
    const { fields, dialect } = this;
    const parts = PARTS.filter((part) => wanted[part] !== null);
    if (parts.length === 0) throw valueError("matches() needs a database, schema or identifier");
    const loose = (name: string | null) =>
      name?.toLowerCase().replaceAll(dialect.quoteCharacter, "");
    const exact = parts.every((part) =>
      dialect.relation.unquotedNames === "any_even_quoted" ||
        fields.dbtCreated && !fields.quote[part]
        ? fields[part]?.toLowerCase() === wanted[part]?.toLowerCase()
        : fields[part] === wanted[part]
    );
    if (exact || parts.some((part) => loose(fields[part]) !== loose(wanted[part]))) return exact;
    throw valueError(
      `Looked for ${Relation.create(dialect, wanted).render()} but found ${this.render()}, ` +
        "which differs only in case or quoting",
      "Drop or rename the existing relation, or change the name or its quoting to match.",
    );
  }

  /** Returns the fields under dbt's names. */
  toDict(): Dict {
    const { database, schema, identifier, type, quote, include, ...rest } = this.fields;
    return Dict.of({
      path: toValue({ database, schema, identifier }),
      type,
      quote_character: this.dialect.quoteCharacter,
      include_policy: toValue({ ...include }),
      quote_policy: toValue({ ...quote }),
      dbt_created: rest.dbtCreated ?? false,
      limit: rest.limit ?? null,
      require_alias: this.dialect.relation.aliasSubqueries,
      catalog: null,
      renameable_relations: [...this.dialect.relation.renameable],
      replaceable_relations: [...this.dialect.relation.replaceable],
      event_time_filter: rest.eventTimeFilter ? toValue({ ...rest.eventTimeFilter }) : null,
      ...Object.fromEntries(
        Object.keys(halfOf(this.dialect).relationFields ?? {}).map((
          name,
        ) => [name, relationAttribute(this, name) ?? null]),
      ),
      ...rest.external && { external: rest.external },
      ...rest.informationView && { information_schema_view: rest.informationView },
    });
  }

  // Packages check for a relation with `is mapping`.
  override entries(): Iterable<[Value, Value]> {
    return this.toDict().entries();
  }

  override getAttr(name: string): Value | undefined {
    return relationAttribute(this, name);
  }

  override findMethod(name: string): Method<Relation> | undefined {
    return relationMethod(name);
  }

  override getItem(key: Value): Value | undefined {
    return getAttr(this, toStr(key));
  }

  override contains(key: Value): boolean {
    return this.getItem(key) !== undefined;
  }

  override toStr(): string {
    if (this.fields.type === "function") return this.render();
    return this.renderFiltered(this.renderLimited());
  }

  override toRepr(): string {
    return `<${this.typeName} ${this.render()}>`;
  }

  override equals(other: Value): boolean {
    return other instanceof Relation && this.toDict().equals(other.toDict());
  }

  override hashKey(): HashKey {
    return `\0relation ${this.fields.type} ${this.toStr()}`;
  }
}

/** Returns the relation that `ref`, `source`, `function` or `this` gives for a resource. */
export function relationOf(
  dialect: Dialect,
  quoting: Quoting,
  resource: NamedResource,
  options?: RelationOptions,
): Relation {
  return Relation.create(dialect, resourceFields(dialect, quoting, resource, options));
}

/** Returns the value if it is a relation. `what` names it in the error. */
export function expectRelation(value: Value, what: string): Relation {
  if (value instanceof Relation) return value;
  throw valueError(
    `${what} must be a relation, but it is of type ${typeName(value)}`,
    "Pass the result of ref(), source(), adapter.get_relation() or api.Relation.create().",
  );
}
