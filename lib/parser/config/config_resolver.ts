import { type ConfigSection, type Project, validateConfig } from "../../config/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import { CONFIG_KINDS, type ConfigKind, type ConfigKindName } from "./config_kinds.ts";
import { ConfigLevel } from "./config_tree.ts";

type Form = "configs" | "unrendered_configs";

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
}

const KEY_SPELLINGS: ReadonlyMap<string, string> = new Map([
  ["pre_hook", "pre-hook"],
  ["post_hook", "post-hook"],
  ["dbname", "database"],
]);

/** Works out configs. Resources that set nothing themselves share one result for each folder. */
export class ConfigResolver {
  readonly #trees = new Map<string, ConfigLevel>();
  readonly #inherited = new Map<string, Inherited>();

  constructor(
    private readonly projects: ReadonlyMap<string, Project>,
    private readonly rootName: string,
  ) {}

  /** `fqn` starts with the resource's package. Errors have no place yet. */
  resolve(name: ConfigKindName, fqn: readonly string[], own: OwnConfig = {}): ResolvedConfig {
    const kind: ConfigKind = CONFIG_KINDS[name];
    const inherited = this.#inheritedBy(name, fqn);
    const layers = [own.properties, own.calls].filter((layer) => layer !== undefined);
    if (layers.length === 0) return inherited.plain ??= finish(kind, inherited, [], []);
    const resolved = finish(kind, inherited, layers, own.unrendered ? [own.unrendered] : layers);
    if (!("materialized" in kind.defaults)) return resolved;
    // In a node's config dbt shows the project's value where the node has cancelled it with null.
    const cancelled = layers.flatMap(Object.keys)
      .filter((key) => key in kind.defaults && resolved.exact[key] === null);
    if (cancelled.length === 0) return resolved;
    const { config: plain } = this.resolve(name, fqn);
    const config = { ...resolved.config };
    for (const key of cancelled) config[key] = plain[key];
    return { ...resolved, config };
  }

  /** Returns one section of a project. */
  tree(project: string, section: ConfigSection, form: Form = "configs"): ConfigLevel {
    const key = `${form} ${section} ${project}`;
    let tree = this.#trees.get(key);
    if (!tree) {
      this.#trees.set(key, tree = new ConfigLevel(this.projects.get(project)?.[form][section]));
    }
    return tree;
  }

  #inheritedBy(name: ConfigKindName, fqn: readonly string[]): Inherited {
    const kind: ConfigKind = CONFIG_KINDS[name];
    const owners = fqn[0] === this.rootName ? [fqn[0]] : [fqn[0], this.rootName];
    const levels = owners.map((owner) => this.tree(owner, kind.section).levelOf(fqn));
    const depth = Math.max(1, ...levels.map((level) => level.path.length));
    const key = `${name}/${fqn.slice(0, depth).join("/")}`;
    let inherited = this.#inherited.get(key);
    if (!inherited) {
      // dbt takes a function's unrendered config from `models`, and `--state` compares that.
      const section = name === "function" ? "models" : kind.section;
      const place = fqn.slice(0, depth);
      const written = owners.map((owner) =>
        this.tree(owner, section, "unrendered_configs").levelOf(place)
      );
      inherited = {
        merged: applyLayers(kind, kind.defaults, levels[0].layers),
        unrendered: Object.assign({}, ...written[0].layers),
        overrides: levels[1]?.layers ?? [],
        unrenderedOverrides: written[1]?.layers ?? [],
      };
      this.#inherited.set(key, inherited);
    }
    return inherited;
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
      const key = KEY_SPELLINGS.get(written) ?? written.trim();
      const rule = kind.rules.get(key);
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
  const problems = kind.schema ? validateConfig(kind.schema, exact, { place: { path: "" } }) : [];
  const error = problems.find(({ warning }) => !warning);
  if (error) throw new SluiceError("Parsing", `Config ${error.message}`, { hint: error.hint });
  return {
    config: withDefaults(kind, exact),
    exact,
    unrendered_config: Object.assign(
      { ...inherited.unrendered },
      ...unrenderedLayers,
      ...inherited.unrenderedOverrides,
    ),
  };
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
