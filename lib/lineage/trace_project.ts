import { Graph } from "../graph/mod.ts";
import { type Manifest, parentIds } from "../manifest/mod.ts";
import { byRelationName, type Tabular, tabular, tabulars, withSourceNames } from "./relations.ts";
import {
  columnIn,
  type Field,
  fieldNamed,
  isOpen,
  sameName,
  type Shape,
  UNKNOWN_SHAPE,
} from "./shape.ts";
import { withSnapshotColumns } from "./snapshot_columns.ts";
import type { DialectRules } from "./sql/dialect_rules.ts";
import { type TracedStatement, traceStatement } from "./sql/queries.ts";
import type { Expression } from "./sql/syntax.ts";
import { type ColumnRef, CONSTANT, copyOf, derivedFrom, type Trace, UNKNOWN } from "./trace.ts";

/** What is known besides the manifest. */
export interface TraceOptions {
  syntax: DialectRules;
  /** All the columns of a relation in their order, by unique id: a catalog's, or a seed's header. */
  columns: Readonly<Record<string, readonly string[]>>;
  /** Columns to trace although only the user says that they exist. */
  assumed?: readonly ColumnRef[];
  /** Why a node has no compiled code, by unique id. */
  problems?: Readonly<Record<string, string>>;
}

/** What one resource does with the columns of its parents. */
export interface NodeTrace {
  /** It is a seed or a source, whose columns come from outside the project. */
  isOrigin: boolean;
  /** The ids of the resources with columns that it depends on. */
  parents: readonly string[];
  columns: ReadonlyMap<string, Trace>;
  /** It may have more columns than these. */
  isOpen: boolean;
  /** What is not in `columns` for want of a name. */
  unlisted: Trace;
  /** Every column that its SQL names. */
  named: Trace;
  /** The columns that decide which rows it has. */
  filters: Trace;
  /** Why its code says nothing, as in "it is written in Python". */
  problem?: string;
}

/** Returns a resource's column as its trace spells it, if it is known to have it. */
export function knownColumn(
  project: ProjectTrace,
  { node, column }: ColumnRef,
): ColumnRef | undefined {
  const names = Array.from(project.get(node)?.columns.keys() ?? [], (name) => ({ name }));
  const found = fieldNamed(names, column);
  return found && { node, column: found.name };
}

/** By unique id, each after its parents. */
export type ProjectTrace = ReadonlyMap<string, NodeTrace>;

type Parse = (sql: string) => Expression | string;

/** Traces the columns of every model, snapshot and analysis that has its compiled code. */
export async function traceProject(
  manifest: Manifest,
  options: TraceOptions,
): Promise<ProjectTrace> {
  const { syntax } = options;
  const { parseQuery } = await import("./sql/parse_query.ts");
  const tracer = new Tracer(manifest, options, syntax, (sql) => parseQuery(sql, syntax.grammar));
  return tracer.run();
}

class Tracer {
  readonly #shapes = new Map<string, Shape>();
  readonly #traces = new Map<string, NodeTrace>();
  /** The columns that SQL has named in relations whose columns are not all known. */
  readonly #proven = new Map<string, string[]>();
  /** The queries that read an open relation, and so may have to be traced again. */
  readonly #queries = new Map<string, Expression | string>();

  constructor(
    private readonly manifest: Manifest,
    private readonly options: TraceOptions,
    private readonly rules: DialectRules,
    private readonly parse: Parse,
  ) {}

  run(): ProjectTrace {
    const resources = this.#inOrder();
    for (const resource of resources) this.#trace(resource);
    for (const column of this.options.assumed ?? []) this.#prove(column);
    if (this.#proven.size === 0) return this.#traces;
    // A column that any model names in a source also passes through every `select *` of it.
    for (const resource of resources) {
      const id = resource.unique_id;
      if (this.#queries.has(id) || this.#proven.has(id)) this.#trace(resource);
    }
    return this.#traces;
  }

  #inOrder(): Tabular[] {
    const edges = tabulars(this.manifest).map((resource): [string, string[]] => [
      resource.unique_id,
      this.#parentsOf(resource).map((parent) => parent.unique_id),
    ]);
    return new Graph(new Map(edges)).order.map((id) => tabular(this.manifest, id)!);
  }

  #parentsOf(resource: Tabular): Tabular[] {
    return [...new Set(parentIds(resource))].flatMap((id) => tabular(this.manifest, id) ?? []);
  }

  #trace(resource: Tabular): void {
    const id = resource.unique_id;
    const isOrigin = resource.resource_type === "source" || resource.resource_type === "seed";
    const query = isOrigin ? undefined : this.#queryOf(resource);
    const { shape: computed, named, filters } = typeof query === "object"
      ? this.#traceQuery(resource, query)
      : { shape: UNKNOWN_SHAPE, named: CONSTANT, filters: isOrigin ? CONSTANT : UNKNOWN };
    const shape = this.#reconciled(resource, computed);
    const columns = new Map<string, Trace>();
    for (const { name, trace } of shape.fields) {
      if (name !== undefined && !columns.has(name)) columns.set(name, trace);
    }
    const problem = typeof query === "string" ? query : undefined;
    this.#shapes.set(id, shape);
    const parents = this.#parentsOf(resource).map((parent) => parent.unique_id);
    const listed = new Set(columns.values());
    const unlisted = derivedFrom(
      shape.fields.map(({ trace }) => trace).filter((it) => !listed.has(it)),
    );
    const reading = { parents, unlisted, named, filters, problem };
    this.#traces.set(id, { isOrigin, columns, isOpen: isOpen(shape), ...reading });
    for (const trace of [named, filters, ...columns.values()]) {
      for (const source of trace.sources.values()) this.#prove(source);
    }
  }

  #queryOf(node: Extract<Tabular, { language: string }>): Expression | string {
    if (node.language === "python") return "it is written in Python";
    if (node.compiled_code === undefined) {
      return this.options.problems?.[node.unique_id] ?? "it has not been compiled";
    }
    const parents = this.#parentsOf(node);
    const query = this.#queries.get(node.unique_id) ??
      this.parse(withSourceNames(node.compiled_code, parents));
    const mayChange = ({ unique_id: id }: Tabular): boolean =>
      this.#traces.get(id)!.isOpen || this.#queries.has(id);
    if (parents.some(mayChange)) this.#queries.set(node.unique_id, query);
    return query;
  }

  #traceQuery(node: Tabular, query: Expression): TracedStatement {
    // An incremental model reads its own table. An ephemeral one has none.
    const readable = byRelationName([node, ...this.#parentsOf(node)]);
    const relation = (parts: readonly string[]): Shape | undefined => {
      const found = readable.get(parts.join(".").toLowerCase());
      if (!found) return undefined;
      const id = found.unique_id;
      const shape = found === node ? this.#reconciled(node, UNKNOWN_SHAPE) : this.#shapes.get(id)!;
      return readFrom(id, shape);
    };
    const traced = traceStatement(query, { rules: this.rules, relation });
    if (node.resource_type !== "snapshot") return traced;
    const { shape, versions } = withSnapshotColumns(node, traced.shape);
    return { ...traced, shape, filters: derivedFrom([traced.filters, versions]) };
  }

  /** Adds what the database and the property files say to what the SQL does. */
  #reconciled({ unique_id: id, columns: documented }: Tabular, shape: Shape): Shape {
    const fieldFor = (name: string): Field => ({
      name,
      trace: columnIn(shape, name)?.trace ?? UNKNOWN,
    });
    const stored = this.options.columns[id];
    if (stored?.length) return asStored(shape, stored, fieldFor) ?? shape;
    if (!isOpen(shape)) return shape;
    const fields = [...shape.fields];
    const written = Object.values(documented).map(({ name, quote }) =>
      this.rules.lowersNames && !quote ? name.toLowerCase() : name
    );
    for (const name of [...written, ...this.#proven.get(id) ?? []]) {
      if (!fieldNamed(fields, name)) fields.push(fieldFor(name));
    }
    return { ...shape, fields };
  }

  /** Records that a column exists, and with it those that it would be made of. */
  #prove({ node, column }: ColumnRef): void {
    const shape = this.#shapes.get(node);
    if (!shape || !isOpen(shape) || fieldNamed(shape.fields, column)) return;
    const proven = this.#proven.getOrInsert(node, []);
    if (proven.includes(column)) return;
    proven.push(column);
    for (const source of columnIn(shape, column)?.trace.sources.values() ?? []) this.#prove(source);
  }
}

/** Returns a resource's columns as its children see them. */
function readFrom(node: string, { fields, unlisted }: Shape): Shape {
  const mayHave = (name: string): boolean => unlisted.some((lookUp) => lookUp(name));
  return {
    fields: fields.map(({ name }) => ({
      name,
      trace: name ? copyOf({ node, column: name }) : UNKNOWN,
    })),
    unlisted: unlisted.length === 0
      ? []
      : [(column) => mayHave(column) ? copyOf({ node, column }) : undefined],
  };
}

/** Returns the database's columns, or nothing if the SQL has changed since it was built. */
function asStored(
  shape: Shape,
  stored: readonly string[],
  fieldFor: (name: string) => Field,
): Shape | undefined {
  const listed = stored.map((name) => ({ name }));
  if (shape.fields.some(({ name }) => name && !fieldNamed(listed, name))) return undefined;
  // The database names what the query leaves unnamed, and renames what it names twice.
  const linesUp = !isOpen(shape) && shape.fields.length === stored.length;
  const fields = stored.map((name, at): Field => {
    if (!linesUp) return fieldFor(name);
    const { name: own, trace } = shape.fields[at];
    if (sameName(own, name)) return { name, trace };
    if (fieldNamed(shape.fields, name)) return fieldFor(name);
    const isSpare = !own || shape.fields.slice(0, at).some((field) => sameName(field.name, own));
    return { name, trace: isSpare ? trace : UNKNOWN };
  });
  return { fields, unlisted: [] };
}
