// What the generator hands to the page. The browser source in site/ imports these types.
import type { ColumnOrigin } from "../lineage/mod.ts";
import type { NodeStatus, ResourceType, Version } from "../manifest/mod.ts";
import type { DataRecord } from "../python/mod.ts";

export type { ColumnOrigin, ColumnRef } from "../lineage/mod.ts";

/** Everything that the site shows. */
export interface SiteData {
  project: { name: string; version: string | null; adapter: string; generatedAt: string };
  /** The Markdown of the `__overview__` docs block. */
  overview?: string;
  /** The Markdown of each `__<package>__` docs block, by package. */
  packageOverviews: Record<string, string>;
  /** The description of each source, by its name. */
  sourceDescriptions: Record<string, string>;
  resources: SiteResource[];
  selectors: DataRecord;
  run?: SiteRun;
  /** In the one-file site, each asset as a data URL, by its path. */
  assets: Record<string, string>;
}

/** The manifest's own fields that selection reads, under the manifest's names. */
export interface Selectable {
  unique_id: string;
  resource_type: Exclude<ResourceType, "doc" | "group" | "sql_operation">;
  name: string;
  package_name: string;
  original_file_path: string;
  patch_path?: string;
  fqn: string[];
  tags: string[];
  /** Without the keys that are empty. */
  config: DataRecord;
  depends_on: { nodes: string[]; macros: string[] };
  version: Version | null;
  latest_version?: Version | null;
  access?: string;
  source_name?: string;
  test_metadata?: { name: string };
}

/** What differs between the pages of different types of resource. */
export interface Details {
  facts?: Fact[];
  tables?: DetailTable[];
  /** How a macro or function is called. */
  signature?: string;
}

/** A resource with all that its page shows. */
export interface SiteResource extends Selectable, Details {
  /** The name that finds it: `orders`, `orders.v2` or `shop.customers`. */
  title: string;
  /** Set by `docs.show: false`. Nothing is kept of such a resource but its place in the graph. */
  hidden?: boolean;
  color?: string;
  description?: string;
  relation?: { database: string | null; schema: string; name: string; sql: string };
  columns?: SiteColumn[];
  code?: { language: "sql" | "python" | "javascript"; source: string; compiled?: string };
  /** The keys of `config` that the project sets. */
  configured?: string[];
  meta?: DataRecord;
  /** What a test is about. */
  tested?: { nodes: string[]; column?: string };
  result?: SiteResult;
  freshness?: SiteFreshness;
}

/** One labelled value. */
export interface Fact {
  label: string;
  value: string;
  /** How it is shown, if not as plain text. */
  as?: "code" | "url";
}

/** A list of a resource's parts, such as a macro's arguments. */
export interface DetailTable {
  title: string;
  /** The headings of `cells`, which come between a row's name and its description. */
  headings: string[];
  rows: { name: string; cells: string[]; description: string }[];
}

/** A column of the database, of the documentation, or of both. */
export interface SiteColumn {
  name: string;
  type?: string;
  /** The documented description, or else the database's comment. */
  description?: string;
  /** It is documented, but the relation in the database lacks it. */
  missing?: boolean;
  tags?: string[];
  constraints?: string[];
  meta?: DataRecord;
  origin?: ColumnOrigin;
}

/** How a node ended when it last ran. */
export interface SiteResult {
  status: NodeStatus;
  message?: string;
  failures?: number;
  seconds: number;
  /** ISO 8601. */
  at?: string;
}

/** What `source freshness` last found. */
export interface SiteFreshness {
  status: NodeStatus;
  loadedAt?: string;
  checkedAt?: string;
  ageSeconds?: number;
  error?: string;
}

/** One node of a run. Times are seconds since the first node started. */
export interface RunStep {
  id: string;
  thread: string;
  start: number;
  end: number;
  status: NodeStatus;
}

/** The last command that built or tested anything. */
export interface SiteRun {
  command: string;
  /** ISO 8601. */
  startedAt?: string;
  /** How many nodes ended with each status, those that never started included. */
  counts: Partial<Record<NodeStatus, number>>;
  /** In the order in which they started. */
  steps: RunStep[];
  /** The chain of steps, each waiting for the one before it, that took longest. */
  criticalPath: string[];
}
