import { SluiceError } from "../errors/mod.ts";
import { type Manifest, SECTION_OF } from "../manifest/mod.ts";
import { type Data, type DataRecord, isRecord } from "../python/mod.ts";
import { recordedVars } from "./recorded_vars.ts";

/** Metrics had another meaning before this version, so older ones are dropped. */
const FIRST_WITH_METRICFLOW = 10;

const NODE_DEFAULTS: DataRecord = {
  config: {},
  unrendered_config: {},
  columns: {},
  raw_code: "",
  description: "",
  checksum: { name: "none", checksum: "" },
};

/** The fields that comparing and deferring read, with their value where an older file lacks them. */
const DEFAULTS: Record<string, DataRecord> = {
  model: {
    ...NODE_DEFAULTS,
    access: "protected",
    constraints: [],
    contract: { enforced: false, alias_types: true, checksum: null },
    version: null,
    latest_version: null,
    deprecation_date: null,
  },
  seed: NODE_DEFAULTS,
  snapshot: NODE_DEFAULTS,
  test: NODE_DEFAULTS,
  analysis: NODE_DEFAULTS,
  operation: NODE_DEFAULTS,
  function: NODE_DEFAULTS,
  exposure: { depends_on: { macros: [], nodes: [] } },
  saved_query: { exports: [], tags: [] },
};

/** Brings the content of a manifest.json of version 4 or later to the shape of version 12. */
export function upgradeManifest(artifact: DataRecord, version: number): Manifest {
  if (!isRecord(artifact.nodes)) throw damaged("nodes");
  if (version < FIRST_WITH_METRICFLOW) artifact.metrics = {};
  for (const name of new Set(Object.values(SECTION_OF))) {
    const section = artifact[name] ??= {};
    if (!isRecord(section)) throw damaged(name);
    for (const id in section) upgradeResource(id, section[id]);
  }
  artifact.disabled ??= {};
  artifact.selectors ??= {};
  const manifest = artifact as unknown as Manifest;
  const digests = recordedVars((artifact.metadata as DataRecord).env);
  if (digests) manifest.metadata._var_digests = digests;
  return manifest;
}

function upgradeResource(id: string, resource: Data): void {
  if (!isRecord(resource)) throw damaged(id);
  if ("raw_sql" in resource) resource.raw_code = resource.raw_sql;
  const defaults = DEFAULTS[String(resource.resource_type)];
  for (const key in defaults) {
    const value = resource[key] ??= defaults[key];
    const wanted = defaults[key];
    const sameKind = typeof value === typeof wanted &&
      Array.isArray(value) === Array.isArray(wanted);
    if (wanted !== null && !sameKind) throw damaged(`${id}.${key}`);
  }
  if (resource.resource_type !== "model") return;
  for (const column of Object.values(resource.columns as DataRecord)) {
    if (!isRecord(column)) throw damaged(`${id}.columns`);
    column.constraints ??= [];
  }
}

function damaged(part: string): SluiceError {
  return new SluiceError("Runtime", `Cannot read the manifest: "${part}" is missing or damaged`);
}
