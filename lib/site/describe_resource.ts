import {
  type FreshnessResult,
  isEphemeral,
  isExternal,
  isGenericTest,
  isRefable,
  type Manifest,
  parentIds,
  searchName,
} from "../manifest/mod.ts";
import { type Data, type DataRecord, isRecord, untag } from "../python/mod.ts";
import type { CatalogTable } from "./catalog.ts";
import { overlayColumns } from "./overlay_columns.ts";
import { detailsOf, ownerText, type Paged } from "./resource_details.ts";
import type {
  ColumnOrigin,
  Fact,
  Selectable,
  SiteFreshness,
  SiteResource,
  SiteResult,
} from "./site_data.ts";

/** What is known of a resource besides its entry in the manifest. */
export interface Observed {
  table?: CatalogTable;
  origins?: Record<string, ColumnOrigin>;
  result?: SiteResult;
  freshness?: FreshnessResult;
}

/** These have a place of their own on the page. */
const SHOWN_ELSEWHERE: readonly string[] = ["docs", "enabled", "meta", "tags"];

/** Returns all that the site shows of one resource. */
export function describeResource(
  resource: Paged,
  manifest: Manifest,
  { table, origins, result, freshness }: Observed,
): SiteResource {
  const selectable = selectableOf(resource);
  const title = searchName(resource);
  const tested = testedBy(resource, manifest);
  if (isHidden(resource) || tested?.nodes.some((id) => isHidden(manifest.nodes[id]))) {
    // A column's path may lead through it.
    const columns = overlayColumns({ documented: {}, origins });
    return { ...selectable, config: {}, title, hidden: true, columns };
  }
  const details = detailsOf(resource);
  const meta = untag("meta" in resource ? resource.meta : resource.config.meta ?? {}) as DataRecord;
  const written = "unrendered_config" in resource ? Object.keys(resource.unrendered_config) : [];
  return {
    ...selectable,
    ...details,
    title,
    color: "docs" in resource ? resource.docs.node_color ?? undefined : undefined,
    description: resource.description || table?.metadata.comment || undefined,
    facts: [...details.facts ?? [], ...groupFacts(resource, manifest), ...tableFacts(table)],
    relation: relationOf(resource),
    columns: isRefable(resource) || "columns" in resource && !isEmpty(resource.columns) || table
      ? overlayColumns({
        documented: "columns" in resource ? resource.columns : {},
        constraints: resource.resource_type === "model" ? resource.constraints : [],
        table,
        origins,
      })
      : undefined,
    code: codeOf(resource),
    configured: written.filter((key) => key in selectable.config && !SHOWN_ELSEWHERE.includes(key)),
    meta: isEmpty(meta) ? undefined : meta,
    tested,
    result,
    freshness: freshness && freshnessOf(freshness),
  };
}

function selectableOf(resource: Paged): Selectable {
  const { unique_id, resource_type, name, package_name, original_file_path } = resource;
  const isMacro = resource.resource_type === "macro";
  const settings = Object.entries(untag(resource.config as DataRecord) as DataRecord);
  return {
    ...{ unique_id, resource_type, name, package_name, original_file_path },
    patch_path: "patch_path" in resource ? resource.patch_path ?? undefined : undefined,
    fqn: isMacro ? [] : resource.fqn,
    tags: "tags" in resource ? resource.tags : [resource.config.tags ?? []].flat() as string[],
    config: isMacro ? {} : Object.fromEntries(settings.filter(([, value]) => !isEmpty(value))),
    depends_on: {
      nodes: isMacro ? [] : [...new Set(parentIds(resource))],
      macros: "depends_on" in resource ? resource.depends_on.macros : [],
    },
    version: "version" in resource ? resource.version : null,
    ...resource.resource_type === "model" &&
      { latest_version: resource.latest_version, access: resource.access },
    ...resource.resource_type === "source" && { source_name: resource.source_name },
    ...isGenericTest(resource) && { test_metadata: { name: resource.test_metadata.name } },
  };
}

function isEmpty(data: Data): boolean {
  if (Array.isArray(data)) return data.length === 0;
  return data === null || isRecord(data) && Object.keys(data).length === 0;
}

function isHidden(resource: Paged | Manifest["nodes"][string] | undefined): boolean {
  return resource !== undefined && "docs" in resource && resource.docs.show === false;
}

function testedBy(resource: Paged, { sources }: Manifest): SiteResource["tested"] {
  if (resource.resource_type === "unit_test") {
    return { nodes: resource.depends_on.nodes.slice(0, 1) };
  }
  if (resource.resource_type !== "test") return undefined;
  const { nodes } = resource.depends_on;
  if (!isGenericTest(resource)) return { nodes };
  // A source's test is attached to no node, and may depend on several sources.
  const subject = String(resource.test_metadata.kwargs.model);
  const own = resource.attached_node ??
    nodes.find((id) => subject.includes(`'${sources[id]?.source_name}', '${sources[id]?.name}'`));
  return { nodes: own ? [own] : nodes, column: resource.column_name ?? undefined };
}

function relationOf(resource: Paged): SiteResource["relation"] {
  const isSource = resource.resource_type === "source";
  if (!isSource && !isRefable(resource) || isEphemeral(resource)) return undefined;
  const { database, schema, relation_name } = resource;
  const name = isSource ? resource.identifier : resource.alias;
  return { database, schema, name, sql: relation_name ?? `${schema}.${name}` };
}

function codeOf(resource: Paged): SiteResource["code"] {
  if (resource.resource_type === "macro") return { language: "sql", source: resource.macro_sql };
  if (!("language" in resource) || isExternal(resource)) return undefined;
  const { language, raw_code: source, compiled_code: compiled } = resource;
  return { language, source, compiled: compiled?.replace(/^\s*\n|\s+$/g, "") };
}

function groupFacts(resource: Paged, { groups }: Manifest): Fact[] {
  const name = "group" in resource ? resource.group : null;
  const group = name && Object.values(groups).find((each) => each.name === name);
  return group ? [{ label: "Owner", value: ownerText(group.owner) }] : [];
}

function tableFacts(table: CatalogTable | undefined): Fact[] {
  if (!table) return [];
  const { type, owner } = table.metadata;
  return [
    { label: "In the database", value: type.toLowerCase().replace("base ", "") },
    ...owner ? [{ label: "Database owner", value: owner }] : [],
    ...Object.values(table.stats).filter(({ include }) => include).map(({ label, value }) => ({
      label,
      value: typeof value === "number" ? value.toLocaleString("en") : String(value),
    })),
  ];
}

function freshnessOf(result: FreshnessResult): SiteFreshness {
  if (result.status === "runtime error") {
    return { status: result.status, error: result.error ?? undefined };
  }
  return {
    status: result.status,
    loadedAt: result.max_loaded_at,
    checkedAt: result.snapshotted_at,
    ageSeconds: result.max_loaded_at_time_ago_in_s,
  };
}
