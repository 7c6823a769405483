import { Graph } from "../../lib/graph/mod.ts";
import type { ColumnRef, SiteColumn, SiteData, SiteResource } from "../../lib/site/site_data.ts";

/** The site's data, with the look-ups that its pages need. */
export class Project {
  readonly graph: Graph;
  /** The resources that have a page. */
  readonly visible: readonly SiteResource[];
  readonly #byId: ReadonlyMap<string, SiteResource>;
  readonly #tests = new Map<string, SiteResource[]>();
  #columnReaders?: Map<string, ColumnRef[]>;

  constructor(readonly data: SiteData) {
    const { resources } = data;
    this.visible = resources.filter(({ hidden }) => !hidden);
    this.#byId = new Map(resources.map((resource) => [resource.unique_id, resource]));
    const members = resources.filter(({ resource_type: type }) => type !== "macro");
    this.graph = new Graph(new Map(members.map((it) => [it.unique_id, it.depends_on.nodes])));
    for (const test of this.visible) {
      for (const id of test.tested?.nodes ?? []) append(this.#tests, id, test);
    }
  }

  resource(id: string): SiteResource | undefined {
    return this.#byId.get(id);
  }

  /** Returns the resources that the site knows among `ids`. */
  resources(ids: Iterable<string>): SiteResource[] {
    return [...ids].flatMap((id) => this.resource(id) ?? []);
  }

  testsOf(id: string): readonly SiteResource[] {
    return this.#tests.get(id) ?? [];
  }

  /** Returns what calls a macro. */
  callersOf(id: string): SiteResource[] {
    return this.visible.filter(({ depends_on }) => depends_on.macros.includes(id));
  }

  /** Finds a column by its exact name, or else in any case and without quotes. */
  column({ node, column }: ColumnRef): SiteColumn | undefined {
    const columns = this.resource(node)?.columns ?? [];
    return columns.find(({ name }) => name === column) ??
      columns.find(({ name }) => fold(name) === fold(column));
  }

  /** Returns the columns that a column is computed from. */
  columnSources(name: ColumnRef): ColumnRef[] {
    return (this.column(name)?.origin?.sources ?? []).map((source) => this.#spelled(source));
  }

  /** Returns the columns that are computed from a column. */
  columnReaders(name: ColumnRef): readonly ColumnRef[] {
    if (!this.#columnReaders) {
      this.#columnReaders = new Map();
      for (const { unique_id: node, columns = [] } of this.data.resources) {
        for (const { name: column, origin } of columns) {
          for (const source of origin?.sources ?? []) {
            append(this.#columnReaders, columnKey(this.#spelled(source)), { node, column });
          }
        }
      }
    }
    return this.#columnReaders.get(columnKey(name)) ?? [];
  }

  #spelled(name: ColumnRef): ColumnRef {
    return { node: name.node, column: this.column(name)?.name ?? name.column };
  }
}

/** Returns a text that stands for one column of one resource. */
export function columnKey({ node, column }: ColumnRef): string {
  return `${node}\n${column}`;
}

function fold(name: string): string {
  return name.replace(/^(["`])(.*)\1$/s, "$2").toLowerCase();
}

function append<Item>(lists: Map<string, Item[]>, key: string, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
