import { didYouMean } from "../../errors/mod.ts";
import type { FileTree } from "../../files/mod.ts";
import type { Data, DataRecord } from "../../python/mod.ts";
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

/** An entry under the flag `use_catalogs_v2`. */
interface EntryV2 {
  name: string;
  type: string;
  table_format: string;
  config: Record<string, DataRecord | null>;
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
  const { use_catalogs_v2: isV2 } = settings.flags;
  reportProblems([
    ...repeatedNames(entries, "catalogs", placesBelow(placeOf, ["catalogs"])),
    ...entries.flatMap((entry, at) => {
      const inEntry = placesBelow(placeOf, ["catalogs", at]);
      if ("type" in entry !== isV2) return [otherFormat(entry.name, isV2, inEntry)];
      return isV2 ? [] : checkEntry(entry, inEntry);
    }),
  ], settings.events);
  if (isV2) {
    return (entries as unknown as EntryV2[]).map((entry) =>
      fromV2(entry, `${settings.target?.type}`)
    );
  }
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

function otherFormat(name: string, isV2: boolean, placeOf: PlaceOf): Problem {
  return {
    message: `The catalog "${name}" is written in the ${isV2 ? "first" : "second"} format`,
    place: placeOf(["name"]),
    hint: `Rewrite it, or set "use_catalogs_v2: ${!isV2}" under flags: in dbt_project.yml.`,
  };
}

function fromV2({ name, type, table_format, config }: EntryV2, adapter: string): Catalog {
  const { external_volume, file_format, ...adapter_properties } = config[adapter] ?? {};
  const text = (given: Data = null): string | null => given === null ? null : String(given);
  return {
    name: name.trim(),
    catalog_name: name.trim(),
    catalog_type: type.toLowerCase(),
    table_format: table_format.toLowerCase(),
    external_volume: text(external_volume),
    file_format: text(file_format),
    catalog_database: text(adapter_properties.catalog_database),
    adapter_properties,
    is_v2: true,
  };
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
