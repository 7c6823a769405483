import { formatPlace } from "../../errors/mod.ts";
import type {
  GenericTestNode,
  Quoting,
  SourceConfig,
  SourceDefinition,
} from "../../manifest/mod.ts";
import { type Data, type DataRecord, entriesOf, isRecord } from "../../python/mod.ts";
import { emptyCapture } from "../capture.ts";
import { fullFreshness } from "../config/config_kinds.ts";
import { asList, update } from "../config/merge_config.ts";
import { fqnPrefix, type ProjectFile } from "../files/project_file.ts";
import type { ParsedFile } from "../parse_file.ts";
import { columnInfos } from "../properties/columns.ts";
import type {
  SourceLevel,
  SourceProperties,
  TableProperties,
} from "../properties/source_properties.ts";
import type { ParseSession } from "../session.ts";
import { buildTests } from "./build_tests.ts";
import { type Part, partOf } from "./catalog.ts";
import { asWritten, type Describer } from "./describer.ts";

type Built = SourceDefinition | GenericTestNode;

/** Returns a part for each source, with its tables and the tests on them. */
export function buildSources(
  session: ParseSession,
  describer: Describer,
  files: ParsedFile[],
): Part[] {
  const entries = files.flatMap(({ file, properties }) =>
    properties?.sources.map((source) => ({ file, source })) ?? []
  );
  const overrides = new Map<string, SourceProperties>();
  for (const { source } of entries.filter(({ source }) => source.overrides)) {
    const key = `${source.overrides}.${source.name}`;
    if (overrides.has(key)) {
      const other = formatPlace(session.locate(overrides.get(key)!.origin));
      throw session.error(
        source.origin,
        `Source "${key}" is overridden twice`,
        `The other is at ${other}.`,
      );
    }
    overrides.set(key, source);
  }

  const reached = new Set<string>();
  const parts = entries.filter(({ source }) => !source.overrides).map(({ file, source }) => {
    const key = `${file.package_name}.${source.name}`;
    const override = overrides.get(key);
    if (override) source.tables.forEach(({ name }) => reached.add(key).add(`${key}.${name}`));
    const build = (table: TableProperties): Built[] => {
      const changed = override?.tables.find(({ name }) => name === table.name);
      const own = changed ? overridden(table, changed) : table;
      const parent = override ? overridden(source, { config: {}, ...override }) : source;
      const subject = `source ${source.name}.${table.name}`;
      return session.about(
        subject,
        own.origin,
        () => buildTable(session, describer, file, parent, own),
      );
    };
    const inputs = [file, override, describer];
    return session.tasks.memo("source", source, inputs, () => partOf(source.tables.flatMap(build)));
  });

  for (const [key, { tables, origin }] of overrides) {
    const names = reached.has(key) ? tables.map(({ name }) => `${key}.${name}`) : [key];
    for (const name of names.filter((each) => !reached.has(each))) {
      session.warn("UnusedTables", `The override of "${name}" matches no source`, origin);
    }
  }
  return parts;
}

/** As in dbt, an override that says nothing of freshness still removes the package's. */
function overridden<Level extends SourceLevel>(level: Level, override: Level): Level {
  const changes = Object.entries(override).filter(([key]) => !key.startsWith("unrendered_"));
  return { ...level, freshness: {}, ...Object.fromEntries(changes) };
}

function buildTable(
  session: ParseSession,
  describer: Describer,
  file: ProjectFile,
  source: SourceProperties,
  table: TableProperties,
): Built[] {
  const { package_name, original_file_path } = file;
  const fqn = [...fqnPrefix(package_name, file.path), source.name, table.name];
  const own = ownConfig(source, table);
  const { unrendered_config, ...resolved } = session.configs.resolve("source", fqn, {
    properties: own,
    unrendered: { loaded_at_field: null, loaded_at_query: null, ...own },
  });
  const config = resolved.config as SourceConfig;
  const describe: Parameters<typeof columnInfos>[1] = config.enabled
    ? (description, origin) => describer.describe(package_name, description, origin)
    : asWritten;
  const quoted = (part: keyof Quoting) => table.quoting?.[part] ?? source.quoting?.[part] ?? null;
  const { description, doc_blocks } = describe(table.description, table.origin);

  const definition: SourceDefinition = {
    database: table.database || source.database || session.settings.database,
    schema: table.schema || source.schema || source.name,
    name: table.name,
    resource_type: "source",
    package_name,
    path: original_file_path,
    original_file_path,
    unique_id: `source.${package_name}.${source.name}.${table.name}`,
    fqn,
    source_name: source.name,
    source_description: describe(source.description, source.origin).description,
    loader: source.loader ?? "",
    identifier: table.identifier || table.name,
    quoting: {
      database: quoted("database"),
      schema: quoted("schema"),
      identifier: quoted("identifier"),
      column: quoted("column"),
    },
    loaded_at_field: config.loaded_at_field,
    loaded_at_query: config.loaded_at_query,
    freshness: config.freshness,
    external: table.external ?? null,
    description,
    columns: columnInfos(table.columns ?? [], describe),
    meta: config.meta,
    source_meta: metaOf(source) as DataRecord,
    tags: config.tags,
    config,
    patch_path: null,
    unrendered_config,
    relation_name: null,
    created_at: session.createdAt,
    unrendered_database: table.database ?? source.unrendered_database ?? null,
    unrendered_schema: table.schema ?? source.unrendered_schema ?? null,
    doc_blocks,
    _origin: table.origin,
  };
  definition.relation_name = session.relationName(definition);
  const canBeMeasured = config.loaded_at_field || config.loaded_at_query ||
    session.settings.dialect.metadataFreshness;
  if (config.enabled && !canBeMeasured && config.freshness && hasThreshold(config.freshness)) {
    const message = `Source "${source.name}.${table.name}" has a freshness, but neither a ` +
      "loaded_at_field nor a loaded_at_query to measure it by";
    session.warn("FreshnessConfigProblem", message, table.origin);
  }
  const tests = buildTests(session, describer, {
    file,
    label: `${source.name}_${table.name}`,
    call: `source('${source.name}', '${table.name}')`,
    capture: { ...emptyCapture(), sources: [[source.name, table.name]] },
    fileKey: `sources.${source.name}`,
    quoteColumns: quoted("column") ?? undefined,
    tags: [...source.tags ?? [], ...table.tags ?? []],
  }, table);
  return [definition, ...tests];
}

/** Returns what a source and its table set over the project's config. */
function ownConfig(source: SourceLevel, table: SourceLevel): DataRecord {
  const { freshness: _, ...config } = { ...source.config, ...table.config };
  const layers = [source, table].flatMap((level) => [level.freshness, level.config?.freshness]);
  const freshness = layers.map((layer) => fullFreshness(layer === undefined ? {} : layer))
    .reduce(mergeFreshness);
  if (freshness === null || hasThreshold(freshness)) config.freshness = freshness;
  const tags = [source, table].flatMap((level) => [
    ...level.tags ?? [],
    ...asList(level.config?.tags ?? null).filter((tag) => typeof tag === "string"),
  ]);
  return {
    ...config,
    ...loadedAt(source, table),
    meta: update(metaOf(source), metaOf(table), "meta"),
    tags: [...new Set(tags)].sort(),
  };
}

/**
 * A table's field or query replaces its source's. Where neither says anything, the project's holds.
 */
function loadedAt(source: SourceLevel, table: SourceLevel): DataRecord {
  const read = (level: SourceLevel, key: "loaded_at_field" | "loaded_at_query"): Data =>
    level[key] || level.config?.[key] || null;
  const hasField = table.loaded_at_field !== undefined || read(table, "loaded_at_field") !== null;
  const loaded_at_field = read(hasField ? table : source, "loaded_at_field");
  const loaded_at_query = read(table, "loaded_at_query") ??
    (hasField ? null : read(source, "loaded_at_query"));
  const isSet = hasField || loaded_at_field || loaded_at_query || source.loaded_at_field === null;
  return isSet ? { loaded_at_field, loaded_at_query } : {};
}

function metaOf({ meta = {}, config }: SourceLevel): Data {
  return entriesOf(config?.meta) ? update(meta, config!.meta, "meta") : meta;
}

/** A null switches freshness, or one threshold, off until a later layer sets it again. */
function mergeFreshness(inherited: Data, given: Data): Data {
  if (!isRecord(given)) return given;
  if (!isRecord(inherited)) return hasThreshold(given) ? given : null;
  const age = (key: string): Data =>
    given[key] === null || isAge(given[key]) ? given[key] : inherited[key];
  return {
    warn_after: age("warn_after"),
    error_after: age("error_after"),
    filter: given.filter ?? inherited.filter,
  };
}

function hasThreshold(freshness: Data): boolean {
  return !isRecord(freshness) || isAge(freshness.warn_after) || isAge(freshness.error_after);
}

function isAge(age: Data): boolean {
  return isRecord(age) && age.count !== null && age.period !== null;
}
