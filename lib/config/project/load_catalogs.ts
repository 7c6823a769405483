import { didYouMean } from "../../errors/mod.ts";
import type { FileTree } from "../../files/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import { checkSchema } from "../validation/check_schema.ts";
import { type Problem, reportProblems } from "../validation/problem.ts";
import { type PlaceOf, placesBelow } from "../yaml/parse_yaml.ts";
import type { Catalog } from "./project.ts";
import { readSettingsFile } from "./project_files.ts";
import { type LoadSettings, renderWithSecrets } from "./settings_renderer.ts";

type WriteIntegration = Pick<Catalog, "name" | "catalog_type"> & Partial<Catalog>;

interface CatalogEntry {
  name: string;
  active_write_integration?: string | null;
  write_integrations: WriteIntegration[];
}

/** Reads catalogs.yml, and returns each catalog's active write integration. */
export function loadCatalogs(tree: FileTree, settings: LoadSettings): Catalog[] {
  const maxAliased = settings.flags.limits.yaml_expansion;
  const file = readSettingsFile(tree, "catalogs.yml", { maxAliased, secret: true });
  if (!file) return [];
  const { placeOf } = file;
  const data = renderWithSecrets(file.data, placeOf, settings) as DataRecord;
  reportProblems(checkSchema("catalogs", { data, placeOf }, { secret: true }), settings.events);
  const entries = (data.catalogs ?? []) as unknown as CatalogEntry[];
  reportProblems([
    ...repeatedNames(entries, "catalogs", placesBelow(placeOf, ["catalogs"])),
    ...entries.flatMap((entry, at) => checkEntry(entry, placesBelow(placeOf, ["catalogs", at]))),
  ], settings.events);
  return entries.flatMap((entry) =>
    activeOf(entry).map((active) => ({
      external_volume: null,
      table_format: null,
      file_format: null,
      adapter_properties: {},
      ...active,
      name: entry.name,
      catalog_name: active.name,
    }))
  );
}

function activeOf(
  { write_integrations, active_write_integration }: CatalogEntry,
): WriteIntegration[] {
  return write_integrations.filter(({ name }) => name === (active_write_integration || name));
}

function checkEntry(entry: CatalogEntry, placeOf: PlaceOf): Problem[] {
  const { name, write_integrations: all, active_write_integration: active } = entry;
  const repeated = repeatedNames(
    all,
    `write integrations of "${name}"`,
    placesBelow(placeOf, ["write_integrations"]),
  );
  if (repeated.length > 0 || activeOf(entry).length === 1) return repeated;
  const names = all.map((integration) => integration.name);
  return [{
    message: active
      ? `The catalog "${name}" has no write integration named "${active}"`
      : `The catalog "${name}" has ${all.length} write integrations, and none is active`,
    place: placeOf([active ? "active_write_integration" : "name"]),
    hint: (active && didYouMean(active, names)) ||
      (all.length ? `Set active_write_integration to one of: ${names.join(", ")}.` : "Add one."),
  }];
}

function repeatedNames(items: { name: string }[], what: string, placeOf: PlaceOf): Problem[] {
  const names = items.map(({ name }) => name);
  return names.flatMap((name, at) =>
    names.indexOf(name) === at ? [] : [{
      message: `Two ${what} are named "${name}"`,
      place: placeOf([at, "name"]),
      hint: "Rename or remove one of them.",
    }]
  );
}
