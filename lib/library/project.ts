import type { AnalysisCache } from "../check/mod.ts";
import {
  callbackSink,
  originOf,
  processHost,
  settleFlags,
  watchEnv,
  withDotenv,
} from "../cli/mod.ts";
import { projectTree } from "../config/mod.ts";
import { didYouMean, reportOf, SluiceError } from "../errors/mod.ts";
import { EventBus } from "../events/mod.ts";
import { cachedTree, type FileDiff, type FileTree, memoryTree } from "../files/mod.ts";
import { buildGraph, type Graph } from "../graph/mod.ts";
import { graphMembers, type Manifest as FullManifest } from "../manifest/mod.ts";
import { ProjectParser } from "../parser/mod.ts";
import { explainRefusal } from "../permissions/mod.ts";
import { compileText } from "../workspace/engine/mod.ts";
import { type Invocation, openWorkspace, selectIn, type Workspace } from "../workspace/mod.ts";
import { failureOf } from "./failure.ts";
import type { Callback, CheckReport, Manifest, Overrides, Resource, SluiceEvent } from "./types.ts";

/** How a project is loaded: flags such as `target` and `vars`, and where its events go. */
export interface ProjectOptions extends Overrides {
  /** Each is given every event. Without them, warnings are dropped: a project prints nothing. */
  callbacks?: readonly Callback[];
  /** Adapters of your own, by the `type` that profiles give. See `@sluice/sluice/adapter`. */
  adapters?: Readonly<Record<string, object>>;
}

/** The project as its files now stand. */
interface State {
  workspace: Workspace;
  manifest: FullManifest;
  graph: Graph;
}

const MEMORY_PROFILE = "memory: {outputs: {default: {type: duckdb, path: ':memory:'}}}";

/**
 * A parsed project that stays in memory, for editors and servers. It writes no files, and connects
 * only if a template that it compiles runs a query. Its methods throw a `Failure`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Project } from "@sluice/sluice";
 *
 * const project = await Project.fromFiles({
 *   "dbt_project.yml": "name: shop",
 *   "models/orders.sql": "select 1 as id",
 * });
 * await project.applyFileDiff({ added: { "models/big.sql": "from {{ ref('orders') }}" } });
 *
 * assert.deepEqual(project.select("orders+").map(({ name }) => name), ["big", "orders"]);
 * assert.equal(await project.compile("big"), 'from "memory"."main"."orders"');
 * ```
 */
export class Project {
  readonly #parser = new ProjectParser();
  #state!: State;
  #analysisCache?: AnalysisCache;
  /** Diffs are applied one at a time, in the order they were given. */
  #lastDiff: Promise<unknown> = Promise.resolve();

  private constructor() {}

  /** Loads the project in a folder. Later changes on disk reach it only through a file diff. */
  static load(folder: string, options: ProjectOptions = {}): Promise<Project> {
    return new Project().#open({ ...options, project_dir: folder });
  }

  /**
   * Loads a project from the content of each of its files, by path. Without a profiles.yml among
   * them or a `profiles_dir`, its target is an empty DuckDB database in memory.
   */
  static fromFiles(
    files: Readonly<Record<string, string | Uint8Array>>,
    options: ProjectOptions = {},
  ): Promise<Project> {
    if ("profiles.yml" in files || options.profiles_dir !== undefined) {
      return new Project().#open(options, memoryTree(files));
    }
    const tree = memoryTree({ ...files, "profiles.yml": MEMORY_PROFILE });
    return new Project().#open({ ...options, profile: "memory", target: "default" }, tree);
  }

  /** The project's resources. Each file diff makes a new manifest, and leaves this one as it is. */
  get manifest(): Manifest {
    return this.#state.manifest as unknown as Manifest;
  }

  /** Returns what `ls --select … --exclude …` would list, ordered by id. */
  select(select: string, exclude = ""): Resource[] {
    const { workspace, manifest, graph } = this.#state;
    const { events, flags: loaded } = workspace.invocation;
    const listOf = (text: string): string[] => text.trim() ? [text] : [];
    const flags = { ...loaded, select: listOf(select), exclude: listOf(exclude) };
    try {
      const members = graphMembers(manifest);
      const resourceTypes = [...new Set(members.map((member) => member.resource_type))];
      const ids = selectIn(workspace, manifest, graph, { flags, resourceTypes });
      const selected = members.filter(({ unique_id }) => ids.has(unique_id));
      return selected.sort((a, b) => a.unique_id < b.unique_id ? -1 : 1) as unknown as Resource[];
    } catch (thrown) {
      throw published(thrown, events);
    }
  }

  /** Returns the SQL of a model, test, snapshot or analysis, given its name or unique id. */
  compile(node: string): Promise<string> {
    return this.#attempt(({ workspace, manifest }) =>
      compileText(workspace, manifest, findNode(manifest, node))
    );
  }

  /** Renders a template against the project, as `compile --inline` does. */
  compileSql(sql: string): Promise<string> {
    return this.#attempt(({ workspace, manifest }) =>
      compileText(workspace, manifest, this.#parser.parseInline(sql))
    );
  }

  /**
   * Finds the mistakes that `sluice check` does, in the whole project or in what a selector picks.
   * After a file diff, only what has changed is looked at again.
   */
  check(
    options: { select?: string; exclude?: string; introspect?: boolean } = {},
  ): Promise<CheckReport> {
    return this.#attempt(async ({ workspace, manifest, graph }) => {
      const { select = "", exclude = "", introspect } = options;
      const selected = new Set(this.select(select, exclude).map(({ unique_id: id }) => id));
      const { AnalysisCache, checkProject } = await import("../check/mod.ts");
      const cache = this.#analysisCache ??= new AnalysisCache();
      const report = await checkProject(workspace, manifest, {
        cache,
        selected,
        graph,
        introspect,
      });
      return workspace.events.scrubData(report);
    });
  }

  /**
   * Parses again only what these changes affect, and returns the new manifest. They need not be on
   * disk. If they cannot be parsed, the project stays as it was.
   */
  applyFileDiff(diff: FileDiff): Promise<Manifest> {
    const applied = this.#attempt(async ({ workspace }) => {
      const reload = async (tree: FileTree): Promise<Workspace> =>
        workspace = await openWorkspace(workspace.invocation, tree);
      const manifest = await this.#parser.applyFileDiff(diff, reload);
      this.#state = stateOf(workspace, manifest);
      return this.manifest;
    });
    this.#lastDiff = applied.catch(() => {});
    return applied;
  }

  async #open(options: ProjectOptions, files?: FileTree): Promise<Project> {
    let events = new EventBus();
    try {
      const invocation = invocationOf(options, files);
      events = invocation.events;
      const tree = files ?? cachedTree(projectTree(invocation.flags, events));
      const workspace = await openWorkspace(invocation, tree);
      this.#state = stateOf(workspace, await this.#parser.parse(workspace));
      return this;
    } catch (thrown) {
      throw published(thrown, events);
    }
  }

  async #attempt<Result>(work: (state: State) => Promise<Result>): Promise<Result> {
    await this.#lastDiff;
    try {
      return await work(this.#state);
    } catch (thrown) {
      throw published(thrown, this.#state.workspace.events);
    }
  }
}

function invocationOf(options: ProjectOptions, files?: FileTree): Invocation {
  const { callbacks = [], signal, adapters, ...given } = options;
  const { cwd, env } = processHost();
  const line = { which: "compile", given, usesModels: false } as const;
  const { flags, dotenv } = settleFlags(line, ["compile"], { cwd, env }, files);
  const id = crypto.randomUUID();
  const sinks = callbacks.map((callback) =>
    callbackSink((event) => callback(event as SluiceEvent), originOf(id, env))
  );
  const events = new EventBus({ sinks, flags });
  return {
    ...{
      id,
      startedAt: Date.now(),
      flags,
      events,
      env: watchEnv(withDotenv(env, dotenv), events),
      cwd,
      signal,
    },
    adapters: adapters as Invocation["adapters"],
  };
}

/** The graph is built on first use, since an editor applies many diffs for each selection. */
function stateOf(workspace: Workspace, manifest: FullManifest): State {
  let graph: Graph | undefined;
  return {
    workspace,
    manifest,
    get graph(): Graph {
      return graph ??= buildGraph(manifest);
    },
  };
}

function findNode({ nodes }: FullManifest, wanted: string): FullManifest["nodes"][string] {
  const all = Object.values(nodes).filter((node) => node.resource_type !== "seed");
  const found = all.filter((node) => node.unique_id === wanted || node.name === wanted);
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    const hint = `Give one of ${found.map((node) => node.unique_id).join(", ")}.`;
    throw new SluiceError("Usage", `Several nodes are named "${wanted}"`, { hint });
  }
  const hint = didYouMean(wanted, all.map((node) => node.name));
  throw new SluiceError("Usage", `No node with SQL is named "${wanted}"`, { hint });
}

function published(thrown: unknown, events: EventBus): Error {
  return failureOf(events.scrubData(explainRefusal(reportOf(thrown))));
}
