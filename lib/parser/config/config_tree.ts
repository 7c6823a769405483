import { type Data, type DataRecord, entriesOf } from "../../python/mod.ts";

/** One level of a config section of dbt_project.yml: the whole section, a package, a folder… */
export class ConfigLevel {
  /** What is set at this level and above it, outermost first. */
  readonly layers: readonly DataRecord[];
  readonly #children = new Map<string, ConfigLevel>();
  readonly #setsConfig: boolean;

  /** `isSetting` picks the mappings that are config although they have no `+`. */
  constructor(
    data: Data | undefined,
    isSetting?: (key: string, value: Data) => boolean,
    readonly path: string[] = [],
    above: DataRecord[] = [],
  ) {
    const { settings, folders } = split(data, isSetting);
    this.#setsConfig = settings.length > 0;
    const layers = this.layers = this.#setsConfig
      ? [...above, Object.fromEntries(settings)]
      : above;
    for (const [key, value] of folders) {
      this.#children.set(key, new ConfigLevel(value, isSetting, [...path, key], layers));
    }
  }

  /** Returns the innermost level that applies to `fqn`. */
  levelOf(fqn: readonly string[], depth = 0): ConfigLevel {
    return this.#children.get(fqn[depth])?.levelOf(fqn, depth + 1) ?? this;
  }

  /** Returns the levels that set something and apply to none of `fqns`. */
  unusedBy(fqns: Iterable<readonly string[]>): ConfigLevel[] {
    const reached = new Set<ConfigLevel>();
    for (const fqn of fqns) reached.add(this.levelOf(fqn));
    const unused: ConfigLevel[] = [];
    this.#collectUnused(reached, unused);
    return unused;
  }

  #collectUnused(reached: Set<ConfigLevel>, unused: ConfigLevel[]): boolean {
    let used = reached.has(this);
    for (const child of this.#children.values()) {
      if (child.#collectUnused(reached, unused)) used = true;
    }
    if (!used && this.#setsConfig) unused.push(this);
    return used;
  }
}

/** Returns what a section sets on the way to `path`, outermost first, without building its tree. */
export function layersAt(section: Data | undefined, path: readonly string[]): DataRecord[] {
  if (section === undefined) return [];
  const { settings, folders } = split(section);
  const inner = folders.find(([key]) => key === path[0])?.[1];
  return [Object.fromEntries(settings), ...layersAt(inner, path.slice(1))];
}

/** Tells a seed's `column_types` without its `+` from a folder or a seed with that name. */
export function isColumnTypes(key: string, value: Data): boolean {
  return key === "column_types" &&
    entriesOf(value)!.every(([name, type]) => `${name}`[0] !== "+" && typeof type === "string");
}

/** A key is config if it has a `+` or holds no mapping. Any other names a folder. */
function split(
  level: Data | undefined,
  isSetting?: (key: string, value: Data) => boolean,
): Record<"settings" | "folders", [string, Data][]> {
  const settings: [string, Data][] = [];
  const folders: [string, Data][] = [];
  for (const [name, value] of entriesOf(level) ?? []) {
    const key = `${name}`;
    if (key.startsWith("+")) settings.push([key.slice(1).trim(), value]);
    else (entriesOf(value) && !isSetting?.(key, value) ? folders : settings).push([key, value]);
  }
  return { settings, folders };
}
