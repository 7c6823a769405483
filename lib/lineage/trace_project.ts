import type { SqlSyntax } from "../adapters/mod.ts";
import { Graph } from "../graph/mod.ts";
import { isExternal, type Manifest } from "../manifest/mod.ts";
import { headerOf, QueryAnalyser } from "./query_analyser.ts";
import { parentsOf, type Tabular, tabular, tabulars } from "./relations.ts";
import {
  columnIn,
  type Field,
  fieldNamed,
  isFullyNamed,
  isOpen,
  sameName,
  type Shape,
  sideBySide,
  UNKNOWN_SHAPE,
} from "./shape.ts";
import { withSnapshotColumns } from "./snapshot_columns.ts";
import type { QueryAnalysis } from "./sql/analyse_query.ts";
import type { TraceMemory } from "./trace_memory.ts";
import { type ColumnRef, CONSTANT, derivedFrom, type Trace, UNKNOWN } from "./trace.ts";

/** What is known besides the manifest. */
export interface TraceOptions {
  syntax: SqlSyntax;
  /** One with a cache. */
  analyser?: QueryAnalyser;
  /** All the columns of a relation in their order, by unique id: a catalog's, or a seed's header. */
  columns: Readonly<Record<string, readonly string[]>>;
  /** Columns to trace although only the user says that they exist. */
  assumed?: readonly ColumnRef[];
  /** Gives a node's SQL, or else why there is none. Without it, the compiled code is read. */
  sqlOf?(node: Coded, traced: ProjectTrace): string | { problem: string };
  /** Tells whether a relation may end up with columns that its query or file lacks. */
  gainsColumns?(resource: Tabular): boolean;
  /** Gives all the columns of a relation for which the rest leaves some unknown. */
  fallbackColumns?(resource: Tabular, traced: ProjectTrace): readonly string[] | undefined;
  /** A column that one model names in a source is not thereby taken to exist for the others. */
  takesNoHints?: boolean;
  /** Only with `takesNoHints`, where a trace rests on nothing below its resource. */
  memory?: TraceMemory;
  /** Awaited before each query is read, so that other work can go first. It throws to give up. */
  pause?(): Promise<void> | void;
}

type Coded = Extract<Tabular, { language: string }>;

/** What one resource does with the columns of its parents. */
export interface NodeTrace extends QueryAnalysis {
  /** It is a seed, a source or another project's model, whose columns come from outside the project. */
  isOrigin: boolean;
  /** The ids of the resources with columns that it depends on. */
  parents: readonly string[];
  columns: ReadonlyMap<string, Trace>;
  /** It may have more columns than these. */
  isOpen: boolean;
  /** What is not in `columns` for want of a name. */
  unlisted: Trace;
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

/** Traces the columns of every model, snapshot and analysis that has its SQL. */
export function traceProject(manifest: Manifest, options: TraceOptions): Promise<ProjectTrace> {
  return new Tracer(manifest, options).run();
}

const NOTHING_READ = { shape: UNKNOWN_SHAPE, named: CONSTANT, mistakes: [], doubts: [] };

class Tracer {
  readonly #analyser: QueryAnalyser;
  readonly #traces = new Map<string, NodeTrace>();
  /** The columns that SQL has named in relations whose columns are not all known. */
  readonly #proven = new Map<string, string[]>();
  /** The SQL of the nodes that read an open relation, and so may have to be traced again. */
  readonly #recurring = new Map<string, string>();

  constructor(private readonly manifest: Manifest, private readonly options: TraceOptions) {
    this.#analyser = options.analyser ?? new QueryAnalyser(options.syntax);
  }

  async run(): Promise<ProjectTrace> {
    const resources = this.#inOrder();
    for (const resource of resources) await this.#trace(resource);
    for (const column of this.options.assumed ?? []) this.#prove(column);
    if (this.#proven.size === 0) return this.#traces;
    // A column that any model names in a source also passes through every `select *` of it.
    for (const resource of resources) {
      const id = resource.unique_id;
      if (this.#recurring.has(id) || this.#proven.has(id)) await this.#trace(resource);
    }
    return this.#traces;
  }

  #inOrder(): Tabular[] {
    const edges = tabulars(this.manifest).map((resource): [string, string[]] => [
      resource.unique_id,
      parentsOf(this.manifest, resource).map((parent) => parent.unique_id),
    ]);
    return new Graph(new Map(edges)).order.map((id) => tabular(this.manifest, id)!);
  }

  async #trace(resource: Tabular): Promise<void> {
    const isOrigin = resource.resource_type === "source" || resource.resource_type === "seed" ||
      isExternal(resource);
    const parents = parentsOf(this.manifest, resource);
    const { unique_id: id } = resource;
    const { memory, pause } = this.options;
    const above = parents.map((parent) => memory?.columnsOf(this.#traces.get(parent.unique_id)));
    const inputs = [resource, this.options.columns[id], ...above];
    const known = memory?.recall(id, inputs);
    if (known) return void this.#traces.set(id, known);
    await pause?.();
    const analysis = isOrigin
      ? { ...NOTHING_READ, filters: CONSTANT }
      : await this.#analyse(resource, parents);
    const own = this.#completed(resource, analysis.shape);
    const stored = isFullyNamed(own)
      ? undefined
      : this.options.fallbackColumns?.(resource, this.#traces);
    const shape = stored && asStored(analysis.shape, stored) || own;
    const columns = new Map<string, Trace>();
    for (const { name, trace } of shape.fields) {
      if (name !== undefined && !columns.has(name)) columns.set(name, trace);
    }
    const listed = new Set(columns.values());
    const unlisted = derivedFrom(
      shape.fields.map(({ trace }) => trace).filter((it) => !listed.has(it)),
    );
    this.#traces.set(id, {
      ...analysis,
      ...{ isOrigin, shape, columns, unlisted, isOpen: isOpen(shape) },
      parents: parents.map((parent) => parent.unique_id),
    });
    // Whether stored columns can be trusted depends on more than the parents' columns.
    if (!stored) memory?.keep(id, inputs, this.#traces.get(id)!);
    if (this.options.takesNoHints) return;
    for (const trace of [analysis.named, analysis.filters, ...columns.values()]) {
      for (const source of trace.sources.values()) this.#prove(source);
    }
  }

  async #analyse(node: Coded, parents: readonly Tabular[]): Promise<QueryAnalysis> {
    const id = node.unique_id;
    const sql = this.#recurring.get(id) ?? this.#sqlOf(node);
    if (typeof sql !== "string") return { ...NOTHING_READ, filters: UNKNOWN, ...sql };
    const mayChange = ({ unique_id: id }: Tabular): boolean =>
      this.#traces.get(id)!.isOpen || this.#recurring.has(id);
    const recurs = !this.options.takesNoHints && parents.some(mayChange);
    if (recurs) this.#recurring.set(id, sql);
    // An incremental model reads its own table.
    const inputs = new Map<Tabular, Shape>([[node, this.#reconciled(node, UNKNOWN_SHAPE)]]);
    for (const parent of parents) inputs.set(parent, this.#traces.get(parent.unique_id)!.shape);
    const traced = await this.#analyser.analyse({
      id,
      sql,
      inputs,
      header: headerOf(node),
      recurs,
    });
    if (node.resource_type !== "snapshot") return traced;
    const { shape, versions } = withSnapshotColumns(node, traced.shape);
    return { ...traced, shape, filters: derivedFrom([traced.filters, versions]) };
  }

  #sqlOf(node: Coded): string | { problem: string } {
    if (node.language === "python") return { problem: "it is written in Python" };
    return this.options.sqlOf?.(node, this.#traces) ?? node.compiled_code ??
      { problem: "it has not been compiled" };
  }

  #completed(resource: Tabular, computed: Shape): Shape {
    const own = this.#reconciled(resource, computed);
    return this.options.gainsColumns?.(resource) ? sideBySide([own, UNKNOWN_SHAPE]) : own;
  }

  /** Adds what the database and the property files say to what the SQL does. */
  #reconciled({ unique_id: id, columns: documented }: Tabular, shape: Shape): Shape {
    const stored = this.options.columns[id];
    if (stored?.length) return asStored(shape, stored) ?? shape;
    if (!isOpen(shape)) return shape;
    const fields = [...shape.fields];
    const written = Object.values(documented).map(({ name, quote }) =>
      this.options.syntax.lowersNames && !quote ? name.toLowerCase() : name
    );
    for (const name of [...written, ...this.#proven.get(id) ?? []]) {
      if (!fieldNamed(fields, name)) fields.push({ ...fieldFor(shape, name), assumed: true });
    }
    return { ...shape, fields };
  }

  /** Records that a column exists, and with it those that it would be made of. */
  #prove({ node, column }: ColumnRef): void {
    const shape = this.#traces.get(node)?.shape;
    if (!shape || !isOpen(shape) || fieldNamed(shape.fields, column)) return;
    const proven = this.#proven.getOrInsert(node, []);
    if (proven.includes(column)) return;
    proven.push(column);
    for (const source of columnIn(shape, column)?.trace.sources.values() ?? []) this.#prove(source);
  }
}

function fieldFor(shape: Shape, name: string): Field {
  return { name, trace: columnIn(shape, name)?.trace ?? UNKNOWN };
}

/** Returns the database's columns, or nothing if the SQL has changed since it was built. */
function asStored(shape: Shape, stored: readonly string[]): Shape | undefined {
  const listed = stored.map((name) => ({ name }));
  if (shape.fields.some(({ name }) => name && !fieldNamed(listed, name))) return undefined;
  // The database names what the query leaves unnamed, and renames what it names twice.
  const linesUp = !isOpen(shape) && shape.fields.length === stored.length;
  const fields = stored.map((name, at): Field => {
    if (!linesUp) return fieldFor(shape, name);
    const { name: own, trace } = shape.fields[at];
    if (sameName(own, name)) return { name, trace };
    if (fieldNamed(shape.fields, name)) return fieldFor(shape, name);
    const isSpare = !own || shape.fields.slice(0, at).some((field) => sameName(field.name, own));
    return { name, trace: isSpare ? trace : UNKNOWN };
  });
  return { fields, unlisted: [] };
}
