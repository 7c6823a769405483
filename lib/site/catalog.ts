import { type ArtifactStamp, metadataOf, Streamed, writeArtifact } from "../artifacts/mod.ts";
import { SluiceError } from "../errors/mod.ts";
import { type ManifestNode, type SourceDefinition, subjectOf } from "../manifest/mod.ts";
import { type Data, type DataRecord, untag } from "../python/mod.ts";

/** One figure that a database keeps of a table, such as its size. */
export interface CatalogStat {
  id: string;
  label: string;
  value: boolean | string | number | null;
  include: boolean;
  description: string | null;
}

/** A column as the database has it. */
export interface CatalogColumn {
  type: string;
  index: number;
  name: string;
  comment: string | null;
}

/** A table or view as the database has it. */
export interface CatalogTable {
  metadata: {
    type: string;
    schema: string;
    name: string;
    database: string | null;
    comment: string | null;
    owner: string | null;
  };
  columns: Record<string, CatalogColumn>;
  stats: Record<string, CatalogStat>;
  unique_id: string;
}

/** The content of catalog.json: what the database holds for each resource, by unique id. */
export interface Catalog {
  nodes: Record<string, CatalogTable>;
  sources: Record<string, CatalogTable>;
  /** Why some databases could not be read. */
  errors: string[] | null;
}

/** A resource that stands for a table or view. */
export type Catalogued = ManifestNode | SourceDefinition;

const REQUIRED = [
  "table_schema",
  "table_name",
  "table_type",
  "column_name",
  "column_index",
  "column_type",
];

/** Matches the rows of the catalog macros, one for each column, to resources. Case is ignored. */
export function buildCatalog(
  resources: readonly Catalogued[],
  rows: readonly DataRecord[],
  errors: readonly string[] = [],
): Catalog {
  const found = Map.groupBy(
    rows,
    (row) => keyOf(row.table_database, row.table_schema, row.table_name),
  );
  const catalog: Catalog = { nodes: {}, sources: {}, errors: errors.length ? [...errors] : null };
  for (const resource of resources) {
    const isSource = resource.resource_type === "source";
    const name = isSource ? resource.identifier : resource.alias;
    const candidates = found.get(keyOf(resource.database, resource.schema, name));
    if (!candidates) continue;
    const tables = Map.groupBy(candidates, (row) => `${row.table_schema}.${row.table_name}`);
    if (isSource && tables.size > 1) throw ambiguous(resource, [...tables.keys()]);
    const own = tables.get(`${resource.schema}.${name}`) ?? [...tables.values()][0];
    catalog[isSource ? "sources" : "nodes"][resource.unique_id] = tableOf(resource.unique_id, own);
  }
  return catalog;
}

/** Returns a table's columns in the database's order, which a record loses for names like "2". */
export function columnsOf(table: CatalogTable): CatalogColumn[] {
  return Object.values(table.columns).sort((a, b) => a.index - b.index);
}

/** Writes catalog.json, version 1. */
export function writeCatalog(folder: string, catalog: Catalog, stamp: ArtifactStamp): void {
  writeArtifact(folder, "catalog.json", {
    metadata: metadataOf("catalog/v1", stamp),
    nodes: new Streamed(catalog.nodes, (table) => table),
    sources: new Streamed(catalog.sources, (table) => table),
    errors: catalog.errors?.map(stamp.scrub) ?? null,
  }, stamp);
}

function keyOf(...parts: (Data | undefined)[]): string {
  return parts.map((part) => textOf(part) ?? "").join("\0").toLowerCase();
}

function textOf(data: Data | undefined): string | null {
  return data === null || data === undefined ? null : String(untag(data));
}

function ambiguous(source: SourceDefinition, names: string[]): SluiceError {
  const message = `The database has several relations for this source: ${names.join(", ")}`;
  return new SluiceError("Compilation", message, {
    subject: subjectOf(source),
    place: { path: source.original_file_path },
    hint: "Their names differ only in case. Rename or drop all but one.",
  });
}

function tableOf(id: string, rows: DataRecord[]): CatalogTable {
  const [first] = rows;
  const missing = REQUIRED.find((name) => rows.some((row) => textOf(row[name]) === null));
  if (missing) {
    throw new SluiceError("Runtime", `The catalog has no ${missing} for "${first.table_name}"`, {
      hint: `Each row of get_catalog and get_catalog_relations needs ${REQUIRED.join(", ")}.`,
    });
  }
  const columns = rows.map((row): CatalogColumn => ({
    type: textOf(row.column_type)!,
    index: Math.trunc(Number(untag(row.column_index))),
    name: textOf(row.column_name)!,
    comment: textOf(row.column_comment),
  }));
  return {
    metadata: {
      type: textOf(first.table_type)!,
      schema: textOf(first.table_schema)!,
      name: textOf(first.table_name)!,
      database: textOf(first.table_database),
      comment: textOf(first.table_comment),
      owner: textOf(first.table_owner),
    },
    columns: Object.fromEntries(columns.map((column) => [column.name, column])),
    stats: statsOf(first),
    unique_id: id,
  };
}

/** A statistic takes four columns: `stats:<id>:label`, `:value`, `:description` and `:include`. */
function statsOf(row: DataRecord): Record<string, CatalogStat> {
  const ids = new Set(Object.keys(row).flatMap((name) => /^stats:([^:]+):/.exec(name)?.[1] ?? []));
  const stats = Array.from(ids, (id): CatalogStat => {
    const part = (name: string): Data => untag(row[`stats:${id}:${name}`] ?? null);
    const value = part("value");
    return {
      id,
      label: textOf(part("label")) ?? id,
      value: typeof value === "object" && value !== null ? JSON.stringify(value) : value,
      include: /^(true|1)$/i.test(String(part("include"))),
      description: textOf(part("description")),
    };
  }).filter(({ include }) => include);
  stats.push({
    id: "has_stats",
    label: "Has Stats?",
    value: stats.length > 0,
    include: false,
    description: "Indicates whether there are statistics for this table",
  });
  return Object.fromEntries(stats.map((stat) => [stat.id, stat]));
}
