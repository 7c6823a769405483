import { resolve } from "node:path";
import {
  fieldNamed,
  isFullyNamed,
  parentsOf,
  type ProjectTrace,
  type Tabular,
  tabulars,
  type TraceOptions,
} from "../lineage/mod.ts";
import {
  isEphemeral,
  isExternal,
  type Manifest,
  type SeedNode,
  subjectOf,
} from "../manifest/mod.ts";
import { sourcePath } from "../runners/mod.ts";
import type { Analysis } from "../workspace/analysis/mod.ts";
import type { CatalogFile, Tables } from "./catalog_file.ts";

/** Where columns can be learnt besides the project's files. */
export interface Evidence {
  catalog?: CatalogFile;
  /** What the database has now. */
  built?: Tables;
}

const ALTERS_COLUMNS =
  /\balter\s+(?:table|view)\b[^;]*?\b(?:add\s+(?!constraint|primary|foreign|unique|search|row\b|if\s+not\s+exists\s+partition|partition)|rename\s+(?!to\b))/i;

/** Follows the columns through a project, taking for known only what cannot be out of date. */
export async function traceForCheck(
  analysis: Analysis,
  evidence: Evidence,
  pacing: Pick<TraceOptions, "memory" | "pause"> = {},
): Promise<ProjectTrace> {
  const { manifest } = analysis;
  const { catalog, built } = evidence;
  await learnSources(analysis, evidence);
  const isUntouched = untouchedSince(analysis, catalog?.writtenAt ?? 0);
  const stale = new Set<string>();
  const options: Partial<TraceOptions> = {
    ...pacing,
    takesNoHints: true,
    gainsColumns: columnGainers(analysis),
    sqlOf(node, traced): string | { problem: string } {
      const behind = built && analysis.sql.of(node).needsDatabase &&
        outdatedParent(manifest, node, traced, built, stale);
      if (!behind) return analysis.sqlOf(node);
      stale.add(node.unique_id);
      return {
        problem: `its template queries the database, where ${subjectOf(behind)} is not up to date`,
      };
    },
    fallbackColumns(resource, traced): readonly string[] | undefined {
      const table = catalog?.tables.get(resource.unique_id);
      const isCurrent = table && !isOutside(resource) && isUntouched(resource) &&
        !outdatedParent(manifest, resource, traced, catalog!.tables, stale);
      return isCurrent ? table.columns : undefined;
    },
  };
  return await analysis.trace(options);
}

/** Another project's model is to this one what a source is. */
function isOutside(resource: Tabular): boolean {
  return resource.resource_type === "source" || isExternal(resource);
}

/** A source has the columns of the seed that loads it, or else those that the database reported. */
async function learnSources(analysis: Analysis, { catalog, built }: Evidence): Promise<void> {
  const { manifest, resources } = analysis;
  const tableOf = (it: Tabular): string => ("alias" in it ? it.alias : it.identifier).toLowerCase();
  const nameOf = (it: Tabular): string =>
    [it.database, it.schema, tableOf(it)].join(".").toLowerCase();
  const seeds = tabulars(manifest).filter((it): it is SeedNode => it.resource_type === "seed");
  const loaders = new Map(seeds.map((seed) => [nameOf(seed), seed]));
  for (const source of resources) {
    if (!isOutside(source)) continue;
    const id = source.unique_id;
    const seed = loaders.get(nameOf(source));
    const table = built?.get(id) ?? catalog?.tables.get(id);
    if (seed) analysis.columns[id] = await analysis.columnsOf(seed);
    else if (table?.name.toLowerCase() === tableOf(source)) {
      analysis.columns[id] = table.columns;
    }
  }
}

/** A materialization of the project's own may build anything, and a hook may alter the table. */
function columnGainers({ manifest: { macros }, workspace }: Analysis): (it: Tabular) => boolean {
  const builtIn = new Set(
    Object.values(macros).filter((it) =>
      workspace.settings.builtinPackages.includes(it.package_name)
    )
      .map(({ name }) => /^materialization_(.+)_/.exec(name)?.[1]),
  ).add("ephemeral");
  const altering = new Map<string, boolean>();
  const alters = (id: string): boolean => {
    if (altering.has(id)) return altering.get(id)!;
    altering.set(id, false);
    const macro = macros[id];
    const does = macro && !workspace.settings.builtinPackages.includes(macro.package_name) &&
      (ALTERS_COLUMNS.test(macro.macro_sql) || macro.depends_on.macros.some(alters));
    return altering.set(id, does).get(id)!;
  };
  return (resource) => {
    if (resource.resource_type === "source" || resource.resource_type === "analysis") return false;
    if (!builtIn.has(String(resource.config.materialized))) return true;
    const hooks = resource.config["post-hook"].map(({ sql }) => sql);
    return hooks.some((sql) => ALTERS_COLUMNS.test(sql)) ||
      hooks.length > 0 && resource.depends_on.macros.some(alters);
  };
}

/** Finds a parent whose table is missing, or has other columns than the project now gives it. */
function outdatedParent(
  manifest: Manifest,
  node: Tabular,
  traced: ProjectTrace,
  tables: Tables,
  stale: ReadonlySet<string>,
): Tabular | undefined {
  return parentsOf(manifest, node).find((parent) => {
    const id = parent.unique_id;
    if (stale.has(id)) return true;
    if (isEphemeral(parent)) return outdatedParent(manifest, parent, traced, tables, stale);
    const stored = tables.get(id)?.columns.map((name) => ({ name }));
    if (!stored) return !isOutside(parent) || isFullyNamed(traced.get(id)!.shape);
    const { shape } = traced.get(id)!;
    return shape.fields.some((it) =>
      it.name && !it.assumed && !fieldNamed(stored, it.meant ?? it.name)
    ) ||
      isFullyNamed(shape) && shape.fields.length !== stored.length;
  });
}

/** Tells whether no file that decides a resource's columns was saved after `time`. */
function untouchedSince({ manifest, workspace }: Analysis, time: number): (it: Tabular) => boolean {
  const { tree, settings } = workspace;
  const files = new Map<string, boolean>();
  const isOld = (path: string): boolean =>
    files.getOrInsertComputed(path, () => {
      try {
        const location = resolve(tree.root!, path);
        // In an editor, the tree may hold text that is not saved yet.
        return Deno.statSync(location).mtime!.getTime() <= time &&
          Deno.statSync(location).size === tree.size(path);
      } catch {
        return false;
      }
    });
  const known = new Map<string, boolean>();
  const isMacroOld = (id: string): boolean => {
    if (known.has(id)) return known.get(id)!;
    known.set(id, true);
    const { _start: { path }, depends_on } = manifest.macros[id];
    return known.set(id, (path[0] === "<" || isOld(path)) && depends_on.macros.every(isMacroOld))
      .get(id)!;
  };
  const isUntouched = (resource: Tabular): boolean =>
    resource.resource_type === "source" || isExternal(resource) ||
    known.getOrInsertComputed(
      resource.unique_id,
      () =>
        isOld("dbt_project.yml") && isOld(sourcePath(resource, settings)) &&
        resource.depends_on.macros.every(isMacroOld) &&
        parentsOf(manifest, resource).every(isUntouched),
    );
  return isUntouched;
}
