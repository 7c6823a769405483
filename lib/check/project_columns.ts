import type { Place } from "../errors/mod.ts";
import type { Graph } from "../graph/mod.ts";
import {
  type AnalysisCache,
  columnIn,
  type ColumnRef,
  type Field,
  fieldNamed,
  type Naming,
  type ProjectTrace,
  sameName,
  type Tabular,
  tabular,
  type VisibleColumn,
  visibleColumns,
} from "../lineage/mod.ts";
import type { Manifest, ManifestNode } from "../manifest/mod.ts";
import { sourcePath } from "../runners/mod.ts";
import { Analysis } from "../workspace/analysis/mod.ts";
import type { Workspace } from "../workspace/mod.ts";
import type { CatalogFile } from "./catalog_file.ts";
import type { CheckMemory } from "./check_memory.ts";
import { queryOf } from "./checking.ts";
import { traceForCheck } from "./known_columns.ts";
import { below, Places } from "./places.ts";

/** What is written down about a column, or about the one that it copies. */
export interface ColumnFacts {
  type?: string;
  description?: string;
}

/** The columns of some resources and of all above them, for an editor. It never connects. */
export class ProjectColumns {
  private constructor(
    readonly analysis: Analysis,
    private readonly traced: ProjectTrace,
    private readonly catalog?: CatalogFile,
  ) {}

  static async open(
    workspace: Workspace,
    manifest: Manifest,
    { memory, ...options }: {
      ids: Iterable<string>;
      graph: Graph;
      cache: AnalysisCache;
      memory: CheckMemory;
    },
  ): Promise<ProjectColumns> {
    const { catalog, seeds, traces } = memory.open(workspace, manifest);
    const analysis = await Analysis.open(workspace, manifest, { ...options, seeds });
    const traced = await traceForCheck(analysis, { catalog }, { memory: traces });
    return new ProjectColumns(analysis, traced, catalog);
  }

  /** Lists the columns that a resource is known to have. */
  of(id: string): VisibleColumn[] {
    return (this.traced.get(id)?.shape.fields ?? []).flatMap(({ name, quoted }) =>
      name === undefined
        ? []
        : { name, quoted, sources: [{ node: id, column: name }], isCopy: true }
    );
  }

  /**
   * Lists the columns that the name `mark` in `sql` could stand for, or only those of one input.
   * It gives nothing at all if the SQL cannot be read as far as that name.
   */
  async visibleAt(
    node: ManifestNode,
    sql: string,
    mark: string,
    input?: string,
  ): Promise<VisibleColumn[] | undefined> {
    let found: VisibleColumn[] | undefined;
    await this.analysis.analyser.watch(this.#queryOf(node, sql), (parts, scope) => {
      if (parts.at(-1)!.name === mark) found ??= visibleColumns(scope, input);
    });
    return found;
  }

  /** Returns the type and the description of a column, from the nearest resource that has each. */
  factsOf(column: VisibleColumn): ColumnFacts {
    const facts: ColumnFacts = { type: column.naming?.type };
    for (const { node, column: name } of this.#copied(column)) {
      const resource = tabular(this.analysis.manifest, node)!;
      const documented = fieldNamed(Object.values(resource.columns), name);
      facts.type ||= documented?.data_type ?? this.#storedType(resource, name);
      facts.description ||= documented?.description;
    }
    return facts;
  }

  /** Returns the type that a column upstream is cast to. It reads that model's SQL again. */
  async castOf(column: VisibleColumn): Promise<string | undefined> {
    const last = this.#copied(column).at(-1);
    return last && (await this.#namingOf(last))?.type;
  }

  /** Returns the place furthest upstream that has the column under its name, if there is one. */
  async madeAt(column: VisibleColumn): Promise<Place | undefined> {
    const chain = this.#copied(column);
    const renamed = chain.findIndex((it) => !sameName(it.column, column.name));
    for (const link of chain.slice(0, renamed === -1 ? undefined : renamed).reverse()) {
      const place = await this.#placeOf(link);
      if (place) return place;
    }
    return undefined;
  }

  /** Lists the columns upstream whose values a column has unchanged, the nearest first. */
  #copied({ sources, isCopy }: VisibleColumn): ColumnRef[] {
    const chain: ColumnRef[] = [];
    let next = isCopy && sources.length === 1 ? sources[0] : undefined;
    // An incremental model may read itself.
    while (next && this.traced.has(next.node) && !chain.some(({ node }) => node === next!.node)) {
      chain.push(next);
      const field: Field | undefined = columnIn(this.traced.get(next.node)!.shape, next.column);
      const isOne: boolean = field?.trace.unchanged === true && field.trace.sources.size === 1;
      next = isOne ? [...field!.trace.sources.values()][0] : undefined;
    }
    return chain;
  }

  #storedType(resource: Tabular, name: string): string | undefined {
    const id = resource.unique_id;
    const stored = this.catalog?.tables.get(id)?.types.get(name.toLowerCase());
    if (stored || resource.resource_type !== "seed") return stored;
    const configured = Object.entries(resource.config.column_types ?? {})
      .find(([key]) => sameName(key, name));
    return configured
      ? String(configured[1])
      : fieldNamed(this.analysis.seeds.get(id) ?? [], name)?.type;
  }

  async #placeOf(ref: ColumnRef): Promise<Place | undefined> {
    const { manifest, workspace, sql } = this.analysis;
    const resource = tabular(manifest, ref.node)!;
    const places = new Places(workspace);
    if (resource.resource_type === "seed") {
      const path = sourcePath(resource, workspace.settings);
      return places.wordInFile(path, ref.column) ?? { path };
    }
    const naming = await this.#namingOf(ref);
    const origin = naming && sql.originOf(resource as ManifestNode, false, naming.span);
    if (origin) return origin.place;
    const documented = fieldNamed(Object.values(resource.columns), ref.column);
    const entry = documented &&
      places.itemNamed(below(places.entryOf(resource), "columns"), documented.name);
    return entry && places.startOf(below(entry, "name")!);
  }

  async #namingOf({ node: id, column }: ColumnRef): Promise<Naming | undefined> {
    const node = this.analysis.manifest.nodes[id];
    const sql = node && "language" in node && node.language === "sql" && this.analysis.sqlOf(node);
    if (typeof sql !== "string") return undefined;
    const { shape } = await this.analysis.analyser.watch(this.#queryOf(node, sql), () => {});
    return fieldNamed(shape.fields, column)?.naming;
  }

  #queryOf(node: ManifestNode, sql: string): ReturnType<typeof queryOf> {
    return queryOf({ manifest: this.analysis.manifest, traced: this.traced }, node, sql);
  }
}
