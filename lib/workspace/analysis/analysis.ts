import type { Warehouse } from "../../adapters/mod.ts";
import { syntaxOf } from "../../databases/mod.ts";
import { ancestors, type Graph } from "../../graph/mod.ts";
import {
  type AnalysisCache,
  Memory,
  type ProjectTrace,
  QueryAnalyser,
  type Tabular,
  tabular,
  type TraceOptions,
  traceProject,
} from "../../lineage/mod.ts";
import type { Manifest, ManifestNode, SeedNode } from "../../manifest/mod.ts";
import type { SeedColumn } from "../../tables/mod.ts";
import type { Workspace } from "../workspace.ts";
import { ProjectSql } from "./project_sql.ts";
import { seedColumns } from "./seed_columns.ts";

/** Which resources to analyse, and what is known from before. */
interface AnalysisOptions {
  graph: Graph;
  ids: Iterable<string>;
  cache: AnalysisCache;
  seeds?: Memory<SeedColumn[]>;
}

/** The SQL and the columns of some resources and all above them. It connects only when told to. */
export class Analysis {
  readonly resources: Tabular[];
  readonly sql: ProjectSql;
  /** All the columns of a relation, by unique id. It starts with those of the seeds. */
  readonly columns: Record<string, readonly string[]> = {};
  /** The seeds that have been read, with the types that their first rows suggest. */
  readonly seeds = new Map<string, SeedColumn[]>();

  private constructor(
    readonly workspace: Workspace,
    readonly manifest: Manifest,
    ids: ReadonlySet<string>,
    readonly analyser: QueryAnalyser,
    cache: AnalysisCache,
    private readonly knownSeeds: Memory<SeedColumn[]>,
  ) {
    this.resources = [...ids].flatMap((id) => tabular(manifest, id) ?? []);
    this.sql = new ProjectSql(workspace, manifest, cache);
  }

  static async open(
    workspace: Workspace,
    manifest: Manifest,
    { graph, ids, cache, seeds = new Memory() }: AnalysisOptions,
  ): Promise<Analysis> {
    const wanted = new Set(ids);
    const analyser = new QueryAnalyser(await syntaxOf(workspace.settings.dialect), cache);
    const all = wanted.union(ancestors(graph, wanted));
    const analysis = new Analysis(workspace, manifest, all, analyser, cache, seeds);
    for (const seed of analysis.resources) {
      if (seed.resource_type !== "seed") continue;
      analysis.columns[seed.unique_id] = await analysis.columnsOf(seed);
    }
    return analysis;
  }

  /** Returns the names in a seed's header. */
  async columnsOf(seed: SeedNode): Promise<string[]> {
    const id = seed.unique_id;
    const columns = this.knownSeeds.recall(id, [seed]) ??
      this.knownSeeds.keep(id, [seed], await seedColumns(this.workspace, seed));
    this.seeds.set(id, columns);
    return columns.map(({ name }) => name);
  }

  /** Renders the nodes whose templates query the database. Without `nodes`, those among the resources. */
  async askDatabase(warehouse: Warehouse, nodes = this.#coded(), exists = false): Promise<void> {
    const waiting = nodes.filter((node) => this.sql.of(node, exists).needsDatabase).values();
    const { threads } = this.workspace.profile;
    await Promise.all(Array.from({ length: Math.max(1, threads) }, async () => {
      for (const node of waiting) await this.sql.ask(warehouse, node, exists);
    }));
  }

  /** Returns a node's SQL, or else why there is none. */
  sqlOf(node: ManifestNode, exists = false): string | { problem: string } {
    const { sql, error } = this.sql.of(node, exists);
    if (error) return { problem: `it does not compile (${error.message.split("\n")[0]})` };
    return sql ?? { problem: "its template queries the database" };
  }

  /** Follows the columns through the resources, as for a first build. */
  trace(options: Partial<TraceOptions> = {}): Promise<ProjectTrace> {
    const part: Manifest = { ...this.manifest, nodes: {}, sources: {} };
    for (const resource of this.resources) {
      if (resource.resource_type === "source") part.sources[resource.unique_id] = resource;
      else part.nodes[resource.unique_id] = resource;
    }
    const { analyser, columns } = this;
    const sqlOf = (node: ManifestNode) => this.sqlOf(node);
    return traceProject(part, { syntax: analyser.syntax, analyser, columns, sqlOf, ...options });
  }

  #coded(): ManifestNode[] {
    return this.resources.filter((it) =>
      "language" in it && it.language === "sql"
    ) as ManifestNode[];
  }
}
