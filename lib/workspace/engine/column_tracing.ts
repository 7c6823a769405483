import { foldName } from "../../adapters/mod.ts";
import { syntaxOf } from "../../databases/mod.ts";
import { formatError, reportOf, SluiceError } from "../../errors/mod.ts";
import { EventBus } from "../../events/mod.ts";
import { ancestors, type Graph } from "../../graph/mod.ts";
import {
  type ColumnRef,
  type ProjectTrace,
  type Tabular,
  tabular,
  tabulars,
  traceProject,
} from "../../lineage/mod.ts";
import type { Manifest, ManifestNode } from "../../manifest/mod.ts";
import { Cancelled, type Engine, presentError } from "../../runners/mod.ts";
import { openEngine } from "./open_engine.ts";
import type { Workspace } from "../workspace.ts";

const NO_DATABASE = "Tracing columns does not connect";

/** Gathers the SQL and the columns of some resources and all above them, and traces them. */
export class ColumnTracing {
  readonly resources: Tabular[];
  /** The models whose templates query the database. */
  readonly needDatabase: ManifestNode[] = [];
  /** All the columns of a relation, by unique id. */
  readonly columns: Record<string, string[]> = {};
  readonly #code = new Map<string, string>();
  readonly #problems: Record<string, string> = {};

  private constructor(
    readonly workspace: Workspace,
    readonly manifest: Manifest,
    ids: Set<string>,
  ) {
    this.resources = [...ids].flatMap((id) => tabular(manifest, id) ?? []);
  }

  /** Reads seeds, and compiles models as for an empty database, without connecting or printing. */
  static async offline(
    workspace: Workspace,
    manifest: Manifest,
    graph: Graph,
    ids: Iterable<string>,
  ): Promise<ColumnTracing> {
    const wanted = new Set(ids);
    const tracing = new ColumnTracing(workspace, manifest, wanted.union(ancestors(graph, wanted)));
    await using engine = await offlineEngine(workspace, manifest);
    await Promise.all(tracing.resources.map(async (resource) => {
      if (resource.resource_type === "source") return;
      if (resource.resource_type !== "seed") return await tracing.compile(engine, resource);
      // Loading the seed is what reports a damaged one.
      const info = await engine.seeds.inspect(resource).catch(() => undefined);
      const names = info?.columns.map(({ name }) => name) ?? [];
      const isFolded = resource.config.quote_columns === false;
      tracing.columns[resource.unique_id] = isFolded
        ? names.map((it) => foldName(workspace.settings.dialect, it))
        : names;
    }));
    return tracing;
  }

  /** Renders one model. If that fails, its columns are unknown. */
  async compile(engine: Engine, node: ManifestNode): Promise<void> {
    const id = node.unique_id;
    try {
      await engine.run("compile", engine.inputOf(node), { member: node });
      const { code, ownCode = code } = engine.compiled.get(id).compiled!;
      this.#code.set(id, ownCode);
    } catch (thrown) {
      const report = presentError(thrown, node, this.workspace.settings);
      if (thrown instanceof Cancelled || reportOf(thrown).kind === "Internal") throw thrown;
      const connects = report.message.includes(NO_DATABASE);
      if (connects) this.needDatabase.push(node);
      else this.workspace.events.note(formatError(report), "debug");
      this.#problems[id] = connects
        ? "its template queries the database"
        : `it does not compile (${report.message.split("\n")[0]})`;
    }
  }

  /** Traces what has been gathered. `assumed` are columns that the user says exist. */
  async trace(assumed: readonly ColumnRef[] = []): Promise<ProjectTrace> {
    const part: Manifest = { ...this.manifest, nodes: {}, sources: {} };
    for (const resource of this.resources) {
      const id = resource.unique_id;
      if (resource.resource_type === "source") part.sources[id] = resource;
      else part.nodes[id] = { ...resource, compiled_code: this.#code.get(id) } as ManifestNode;
    }
    const { columns } = this;
    return traceProject(part, {
      syntax: await syntaxOf(this.workspace.settings.dialect),
      columns,
      assumed,
      problems: this.#problems,
    });
  }
}

async function offlineEngine(workspace: Workspace, manifest: Manifest): Promise<Engine> {
  const connect = (): Promise<never> => Promise.reject(new SluiceError("Runtime", NO_DATABASE));
  const offline = {
    ...workspace,
    configured: { ...workspace.configured, connect },
    // What a template logs is for when it runs.
    invocation: { ...workspace.invocation, events: new EventBus() },
  };
  const engine = openEngine(offline, manifest, { targetPath: undefined });
  // Listing every schema as empty answers `is_incremental()`, which gives a model's full query.
  const session = engine.warehouse.session("lineage");
  for (const { database, schema } of tabulars(manifest)) {
    await session.handle({ op: "cacheSchema", database, schema, relations: [] });
  }
  await session.release();
  return engine;
}
