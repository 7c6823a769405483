import type { Warehouse } from "../../adapters/mod.ts";
import type { ContextSettings, NodeScope } from "../../context/mod.ts";
import { type ErrorReport, SluiceError } from "../../errors/mod.ts";
import type { CommandName, Flags } from "../../flags/mod.ts";
import { originOf, type Span, type TextOrigin } from "../../jinja/mod.ts";
import { type AnalysisCache, digestOf } from "../../lineage/mod.ts";
import type { Macro, Manifest, ManifestNode } from "../../manifest/mod.ts";
import { type LocalRender, LocalRenderer, type Reply } from "../../runners/local/mod.ts";
import { inOwnFile, presentError, Referents } from "../../runners/mod.ts";
import type { Workspace } from "../workspace.ts";

/** What a node's template gives. It has `sql`, an `error`, or else `needsDatabase`. */
export interface Rendering {
  sql?: string;
  error?: ErrorReport;
  /** It sends requests. With `sql` or an `error`, they were answered. */
  needsDatabase?: boolean;
  /** It may give other SQL once its own table exists. */
  looksForItself?: boolean;
  /** It read what a run may have changed by then, such as `graph`. */
  readsRunState?: boolean;
  /** It knew that it was only being compiled, and may have written something that cannot run. */
  mayBeDraft?: boolean;
}

/** SQL that is not in the cache, and where each part of it is written. */
interface Draft {
  sql: string;
  originOf(span: Span): TextOrigin | undefined;
}

interface SavedRendering {
  rendering: Rendering;
  facts: string[];
  /** A digest of their values. */
  values: string;
}

/** A template is rendered again for each request, so their number has to end somewhere. */
const MOST_REQUESTS = 2_000;

/** The SQL of a project's nodes, and where each part of it is written. */
export class ProjectSql {
  /** How many templates the cache had no answer for. */
  rendered = 0;
  readonly #settings: ContextSettings;
  readonly #referents: Referents;
  readonly #settingsDigest: string;
  readonly #macros: Map<string, Macro[]>;
  readonly #factDigests = new Map<string, string>();
  readonly #renderers = new Map<CommandName, LocalRenderer>();
  /** These two are by {@linkcode variantOf}. */
  readonly #renderings = new Map<string, Rendering>();
  readonly #replies = new Map<string, Reply[]>();
  #lastTraced?: { variant: string; render: LocalRender };

  constructor(
    private readonly workspace: Workspace,
    private readonly manifest: Manifest,
    private readonly cache: AnalysisCache,
  ) {
    const { flags, invocationArgs: _, invocationId: __, startedAt: ___, ...lasting } =
      workspace.settings;
    const plain = {
      empty: false,
      sample: null,
      defer: false,
      full_refresh: false,
      introspect: true,
    };
    this.#settings = { ...workspace.settings, flags: { ...flags, ...plain, which: "build" } };
    this.#referents = new Referents(manifest, this.#settings, new Set());
    const macros = Object.values(manifest.macros);
    this.#macros = Map.groupBy(macros, ({ name }) => name);
    const packages = [...new Set(macros.map((macro) => macro.package_name))];
    const explicit = flags.require_explicit_package_overrides_for_builtin_materializations;
    this.#settingsDigest = digestOf([lasting, packages, flags.limits, explicit]);
  }

  /** Renders a node as for a first build, or as if its table `exists`. It never connects. */
  of(node: ManifestNode, exists = false): Rendering {
    return this.#renderings.getOrInsertComputed(variantOf(node, exists), () => {
      const input = this.#referents.inputOf(node);
      const key = digestOf([
        this.#settingsDigest,
        exists,
        { ...input.node, created_at: 0 },
        input.referents,
      ]);
      const saved = this.cache.get<SavedRendering>(node.unique_id, "sql", key)
        .find(({ facts, values }) => this.#valuesOf(facts) === values);
      if (saved) return saved.rendering;
      this.rendered++;
      const render = this.#renderer("build").render(node, exists);
      const rendering = this.#describe(node, render);
      const facts = [...render.facts].filter((fact) => /^(macro|env|flag):/.test(fact));
      const isVolatile = render.facts.values().some((fact) => fact.startsWith("volatile:"));
      if (!rendering.error && !isVolatile) {
        this.cache.add(node.unique_id, "sql", key, {
          rendering,
          facts,
          values: this.#valuesOf(facts),
        });
      }
      return rendering;
    });
  }

  /** Renders a node with the database's replies, as `compile` would. {@linkcode of} then gives that. */
  async ask(warehouse: Warehouse, node: ManifestNode, exists = false): Promise<void> {
    const session = warehouse.session(node.unique_id);
    const replies: Reply[] = [];
    try {
      while (replies.length < MOST_REQUESTS) {
        const render = this.#renderer("compile").render(node, exists, replies);
        if (!render.pending) {
          const mayBeDraft = render.facts.has("flag:which");
          const rendering = { ...this.#describe(node, render), needsDatabase: true, mayBeDraft };
          this.#renderings.set(variantOf(node, exists), rendering);
          this.#replies.set(variantOf(node, exists), replies);
          return;
        }
        try {
          replies.push({ value: await session.handle(render.pending) });
        } catch (error) {
          if (!(error instanceof SluiceError) || error.report.kind !== "Database") throw error;
          replies.push({ error: error.report });
        }
      }
    } finally {
      // As after a failure, so that nothing is committed.
      await session.release({ failed: true });
    }
  }

  /** Renders text that is still being typed, which is not worth remembering. */
  draft(node: ManifestNode, exists: boolean): Draft | undefined {
    const render = this.#renderer("build").render(node, exists);
    if (render.pending || render.code === undefined) return undefined;
    return { sql: render.code, originOf: (span) => this.#originIn(render, node, span) };
  }

  /** Returns where a span of a node's SQL is written. The map is worked out now, by rendering. */
  originOf(node: ManifestNode, exists: boolean, span: Span): TextOrigin | undefined {
    const variant = variantOf(node, exists);
    if (this.#lastTraced?.variant !== variant) {
      const replies = this.#replies.get(variant);
      const render = this.#renderer(replies ? "compile" : "build").render(node, exists, replies);
      this.#lastTraced = { variant, render };
    }
    return this.#originIn(this.#lastTraced.render, node, span);
  }

  #originIn(
    { log, code = "" }: LocalRender,
    node: ManifestNode,
    span: Span,
  ): TextOrigin | undefined {
    const origin = originOf(log, code, span);
    return origin && inOwnFile(origin, node.package_name, this.#settings);
  }

  /** Returns what a node's templates can see. */
  scopeOf(node: ManifestNode): NodeScope {
    return this.#renderer("build").scopeOf(node);
  }

  /** Templates that tell commands apart write their real SQL, and change things, only in a build. */
  #renderer(which: CommandName): LocalRenderer {
    return this.#renderers.getOrInsertComputed(which, () => {
      const settings = { ...this.#settings, flags: { ...this.#settings.flags, which } };
      if (which === "build") {
        // Nothing is sent, so no query needs its comment.
        const root = {
          ...settings.projects.root,
          query_comment: { ...settings.projects.root.query_comment, comment: "" },
        };
        settings.projects = { ...settings.projects, root };
      }
      return new LocalRenderer(settings, this.manifest, this.#referents, this.workspace.env);
    });
  }

  #describe(node: ManifestNode, render: LocalRender): Rendering {
    const { code: sql, error, pending, looksForItself, facts } = render;
    if (pending) return { needsDatabase: true, looksForItself };
    const readsRunState = facts.has("volatile:graph") || facts.has("volatile:selected");
    return {
      sql,
      error: error && presentError(error, node, this.#settings),
      looksForItself,
      readsRunState,
    };
  }

  #valuesOf(facts: readonly string[]): string {
    return digestOf(facts.map((fact) =>
      this.#factDigests.getOrInsertComputed(fact, () => {
        const [, kind, name] = /^(\w+):(.*)/s.exec(fact)!;
        if (kind === "env") return digestOf(this.workspace.env.get(name));
        const { flags } = this.#settings;
        if (kind === "flag") return digestOf(name in flags ? flags[name as keyof Flags] : flags);
        return digestOf(this.#macros.get(name)?.map((it) => [it.package_name, it.macro_sql]));
      })
    ));
  }
}

function variantOf({ unique_id: id }: ManifestNode, exists: boolean): string {
  return `${exists} ${id}`;
}
