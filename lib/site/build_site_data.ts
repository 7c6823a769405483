import type { Graph } from "../graph/mod.ts";
import { type FreshnessResult, graphMembers, type Manifest } from "../manifest/mod.ts";
import type { Catalog } from "./catalog.ts";
import { describeResource } from "./describe_resource.ts";
import type { Paged } from "./resource_details.ts";
import type { ColumnOrigin, SiteData, SiteResource } from "./site_data.ts";
import type { SiteRecord } from "./site_record.ts";
import { criticalPath } from "./timeline.ts";

/** What a site is made from. */
export interface SiteInputs {
  /** With the compiled code, where there is any. */
  manifest: Manifest;
  graph: Graph;
  catalog: Catalog;
  /** Where each column comes from, by unique id and column. */
  lineage: Record<string, Record<string, ColumnOrigin>>;
  record: SiteRecord;
  freshness: readonly FreshnessResult[];
  version: string | null;
  /** The packages of Sluice's own macros, which get no pages. */
  builtinPackages: readonly string[];
  /** Masks the secrets in every string of JSON-safe data. */
  scrub<Data>(data: Data): Data;
}

/** Returns all that the site shows, without any secret. */
export function buildSiteData(inputs: SiteInputs): SiteData {
  const { manifest, graph, catalog, lineage, record, scrub } = inputs;
  const { project_name: name, adapter_type: adapter } = manifest.metadata;
  const freshness = new Map(inputs.freshness.map((result) => [result.unique_id, result]));
  const macros = Object.values(manifest.macros)
    .filter((macro) => !inputs.builtinPackages.includes(macro.package_name));
  const resources = [...graphMembers(manifest) as Paged[], ...macros].map((resource) => {
    const id = resource.unique_id;
    const described = describeResource(resource, manifest, {
      table: catalog.nodes[id] ?? catalog.sources[id],
      origins: lineage[id],
      result: record.results[id],
      freshness: freshness.get(id),
    });
    return withoutSecrets(described, scrub);
  });
  const packages = new Set(resources.map((resource) => resource.package_name));
  const overviewOf = overviewsIn(manifest);
  return {
    project: { name, version: inputs.version, adapter, generatedAt: new Date().toISOString() },
    ...scrub({
      overview: overviewOf("overview"),
      packageOverviews: Object.fromEntries(
        Array.from(packages, (it) => [it, overviewOf(it) ?? ""]),
      ),
      sourceDescriptions: Object.fromEntries(
        Object.values(manifest.sources).map((it) => [it.source_name, it.source_description]),
      ),
      selectors: manifest.selectors,
    }),
    resources,
    run: record.run && { ...record.run, criticalPath: criticalPath(record.run, manifest, graph) },
    assets: {},
  };
}

/** The root project's block wins over a package's. The built-in overview is about dbt's site. */
function overviewsIn({ docs, metadata }: Manifest): (subject: string) => string | undefined {
  const blocks = Object.values(docs).filter((doc) => doc.package_name !== "dbt");
  return (subject) => {
    const named = blocks.filter(({ name }) => name === `__${subject}__`);
    const own = named.find((doc) => doc.package_name === metadata.project_name);
    return (own ?? named[0])?.block_contents;
  };
}

/** Ids and the words that the page acts on are kept: a secret can match them only by chance. */
function withoutSecrets(resource: SiteResource, scrub: SiteInputs["scrub"]): SiteResource {
  const scrubbed = scrub(resource);
  if (scrubbed === resource) return resource;
  const { unique_id, resource_type, depends_on, tested, result, freshness } = resource;
  return {
    ...scrubbed,
    ...{ unique_id, resource_type, depends_on },
    tested: tested && { ...scrubbed.tested, nodes: tested.nodes },
    result: result && { ...result, message: scrubbed.result?.message },
    freshness: freshness && { ...freshness, error: scrubbed.freshness?.error },
    code: resource.code && { ...scrubbed.code!, language: resource.code.language },
    columns: scrubbed.columns?.map((column, at) => {
      const { origin } = resource.columns![at];
      const sources = origin?.sources.map(({ node, column }) => ({ node, column: scrub(column) }));
      return { ...column, origin: origin && { kind: origin.kind, sources: sources! } };
    }),
  };
}
