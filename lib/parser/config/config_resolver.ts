import type { Dialect } from "../../adapters/mod.ts";
import { type ConfigSection, type Project, validateConfig } from "../../config/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import { withUsualKeys } from "./aliases.ts";
import { type ConfigKind, type ConfigKindName, configKinds } from "./config_kinds.ts";
import { ConfigLevel, isColumnTypes, layersAt } from "./config_tree.ts";
import { type MergeRule, update } from "./merge_config.ts";

/** What a resource sets for itself. Calls win over properties. */
export interface OwnConfig {
  properties?: DataRecord;
  /** Its `config()` calls, merged. */
  calls?: DataRecord;
  /** What `unrendered_config` shows in place of the two above. */
  unrendered?: DataRecord;
}

export interface ResolvedConfig {
  config: DataRecord;
  unrendered_config: DataRecord;
  /** The config in which a null that cancels the project's value is still null. */
  exact: DataRecord;
}

/** The config that the project files give to every resource in one place. */
interface Inherited {
  /** The defaults with the resource's own package applied. */
  merged: DataRecord;
  unrendered: DataRecord;
  /** What the root project sets for a package's resource. It wins over everything. */
  overrides: readonly DataRecord[];
  unrenderedOverrides: readonly DataRecord[];
  plain?: ResolvedConfig;
  /** By the JSON of what a resource sets itself. */
  results: Map<string, ResolvedConfig>;
}

const KEY_SPELLINGS: ReadonlyMap<string, string> = new Map([
  ["pre_hook", "pre-hook"],
  ["post_hook", "post-hook"],
  ["dbname", "database"],
]);

/** An adapter's keys have no default to start from. */
const updateIfSet: MergeRule = (inherited, given, key) =>
  inherited ? update(inherited, given, key) : given;

/** Works out configs. Resources in one folder that set the same things share one result. */
export class ConfigResolver {
  readonly #trees = new Map<string, Partial<Record<ConfigSection, ConfigLevel>>>();
  /** By the innermost level of the root project, then of the resource's package, then by kind. */
  readonly #inherited = new Map<
    ConfigLevel,
    Map<ConfigLevel, Partial<Record<ConfigKindName, Inherited>>>
  >();
  readonly #kinds: Partial<Record<ConfigKindName, ConfigKind>> = {};

  constructor(
    private readonly projects: ReadonlyMap<string, Project>,
    private readonly rootName: string,
    private readonly dialect: Pick<Dialect, "configAliases" | "mergedConfigs">,
  ) {}

  /** `fqn` starts with the resource's package. Errors have no place yet. */
  resolve(name: ConfigKindName, fqn: readonly string[], own: OwnConfig = {}): ResolvedConfig {
    const kind = this.#kind(name);
    const inherited = this.#inheritedBy(name, fqn);
    if (!own.properties && !own.calls) return inherited.plain ??= finish(kind, inherited, [], []);
    const key = JSON.stringify([own.properties, own.calls, own.unrendered]);
    return inherited.results.getOrInsertComputed(key, () => {
      const layers = this.#usual(
        [own.properties, own.calls].filter((layer) => layer !== undefined),
      );
      const resolved = finish(
        kind,
        inherited,
        layers,
        own.unrendered ? this.#usual([own.unrendered]) : layers,
      );
      if (!("materialized" in kind.defaults)) return resolved;
      // In a node's config dbt shows the project's value where the node has cancelled it with null.
      const cancelled = layers.flatMap(Object.keys)
        .filter((key) => key in kind.defaults && resolved.exact[key] === null)
        .map((key) => [key, this.resolve(name, fqn).config[key]]);
      return { ...resolved, config: { ...resolved.config, ...Object.fromEntries(cancelled) } };
    });
  }

  /** Returns one rendered section of a project. */
  tree(project: string, section: ConfigSection): ConfigLevel {
    const trees = this.#trees.getOrInsertComputed(project, () => ({}));
    const data = this.projects.get(project)!.configs[section];
    return trees[section] ??= new ConfigLevel(
      data,
      section === "seeds" ? isColumnTypes : undefined,
    );
  }

  /** Returns a kind with the adapter's rules added to its own. */
  #kind(name: ConfigKindName): ConfigKind {
    if (this.#kinds[name]) return this.#kinds[name];
    const { mergedConfigs = [] } = this.dialect;
    const kind = configKinds(this.projects.get(this.rootName)!.config_flags)[name];
    return this.#kinds[name] = {
      ...kind,
      rules: new Map([
        ...kind.rules,
        ...mergedConfigs.map((key) => [key, updateIfSet] as const),
      ]),
    };
  }

  #usual(layers: readonly DataRecord[]): DataRecord[] {
    return layers.map((layer) => withUsualKeys(layer, this.dialect.configAliases));
  }

  #inheritedBy(name: ConfigKindName, fqn: readonly string[]): Inherited {
    const kind = this.#kind(name);
    const ofRoot = this.tree(this.rootName, kind.section).levelOf(fqn);
    const isOwn = fqn[0] === this.rootName;
    const ofPackage = isOwn ? ofRoot : this.tree(fqn[0], kind.section).levelOf(fqn);
    const byKind = this.#inherited.getOrInsertComputed(ofRoot, () => new Map())
      .getOrInsertComputed(ofPackage, () => ({}));
    // dbt takes a function's unrendered config from `models`, and `--state` compares that.
    const written = (project: string): readonly DataRecord[] => {
      const sections = this.projects.get(project)!.unrendered_configs;
      const place = fqn.slice(0, Math.max(1, ofRoot.path.length, ofPackage.path.length));
      return this.#usual(layersAt(sections[name === "function" ? "models" : kind.section], place));
    };
    return byKind[name] ??= {
      merged: applyLayers(kind, kind.defaults, this.#usual(ofPackage.layers)),
      unrendered: Object.assign({}, ...written(fqn[0])),
      overrides: isOwn ? [] : this.#usual(ofRoot.layers),
      unrenderedOverrides: isOwn ? [] : written(this.rootName),
      results: new Map(),
    };
  }
}

function applyLayers(
  kind: ConfigKind,
  base: DataRecord,
  layers: readonly DataRecord[],
): DataRecord {
  const config = { ...base };
  for (const layer of layers) {
    for (const written in layer) {
      const key = KEY_SPELLINGS.get(written) ?? kind.spellings?.get(written) ?? written.trim();
      const rule = kind.rules.get(key);
      if (!rule && (key === "pre-hook" || key === "post-hook")) continue;
      config[key] = rule ? rule(config[key], layer[written], key) : layer[written];
    }
  }
  return config;
}

function finish(
  kind: ConfigKind,
  inherited: Inherited,
  layers: DataRecord[],
  unrenderedLayers: DataRecord[],
): ResolvedConfig {
  const exact = applyLayers(kind, inherited.merged, [...layers, ...inherited.overrides]);
  if (typeof exact.static_analysis === "boolean") {
    exact.static_analysis = exact.static_analysis ? "on" : "off";
  }
  kind.complete?.(exact);
  // Keys of adapters and of the user's own are never a reason to refuse a project.
  const known = Object.fromEntries(Object.keys(kind.defaults).map((key) => [key, exact[key]]));
  const problems = kind.schema ? validateConfig(kind.schema, known, { place: { path: "" } }) : [];
  const error = problems.find(({ warning }) => !warning);
  if (error) throw new SluiceError("Parsing", `Config ${error.message}`, { hint: error.hint });
  const { dbname, ...unrendered_config }: DataRecord = Object.assign(
    { ...inherited.unrendered },
    ...unrenderedLayers,
    ...inherited.unrenderedOverrides,
  );
  if (dbname !== undefined) unrendered_config.database = dbname;
  return { config: withDefaults(kind, exact), exact, unrendered_config };
}

/** A null stands for the default, except that it switches a source's freshness off. */
function withDefaults({ defaults }: ConfigKind, exact: DataRecord): DataRecord {
  let config = exact;
  for (const key in defaults) {
    if (exact[key] !== null || defaults[key] === null || key === "freshness") continue;
    config = { ...config, [key]: defaults[key] };
  }
  return config;
}
