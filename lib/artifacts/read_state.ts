import { join } from "node:path";
import { SluiceError } from "../errors/mod.ts";
import type { Env } from "../files/mod.ts";
import type { PreviousState } from "../graph/mod.ts";
import type { FreshnessResult, Manifest, RunRecord, RunResult } from "../manifest/mod.ts";
import { type Data, type DataRecord, isRecord } from "../python/mod.ts";
import { revealSecrets } from "./secret_marks.ts";
import { upgradeManifest } from "./upgrade_manifest.ts";

/** The versions that can be read, as in dbt Core 1.11. */
const FORMATS = {
  "manifest.json": { schema: "manifest", oldest: 4, newest: 12 },
  "run_results.json": { schema: "run-results", oldest: 4, newest: 6 },
  "sources.json": { schema: "sources", oldest: 3, newest: 3 },
};

/**
 * Reads the artifacts in `folder`, written by Sluice or by dbt Core, and the sources.json in the
 * project's own `targetFolder`. With `env`, the secrets that Sluice hid in them are put back.
 */
export function readPreviousState(folder: string, targetFolder?: string, env?: Env): PreviousState {
  return {
    folder,
    manifest: read(folder, "manifest.json", env, upgradeManifest),
    run: readRunResults(folder, env),
    sources: readSources(folder),
    currentSources: targetFolder === undefined ? undefined : readSources(targetFolder),
  };
}

/** Reads the text of someone else's manifest.json, which is given none of our secrets. */
export function parseManifestText(text: string): Manifest {
  const artifact = parse(text);
  return upgradeManifest(artifact, versionOf(artifact, FORMATS["manifest.json"]));
}

/** Reads the run_results.json in `folder`, if there is one. */
export function readRunResults(folder: string, env?: Env): RunRecord | undefined {
  return read(folder, "run_results.json", env, (artifact) => ({
    results: resultsOf(artifact) as unknown as RunResult[],
    args: isRecord(artifact.args) ? artifact.args : {},
    startedAt: startOf(artifact.metadata as DataRecord),
  }));
}

function startOf({ invocation_started_at, generated_at }: DataRecord): number | undefined {
  const text = String(invocation_started_at ?? generated_at);
  return Date.parse(/(Z|[+-]\d\d:\d\d)$/.test(text) ? text : `${text}Z`) || undefined;
}

/** Reads the sources.json in `folder`, if there is one. */
export function readSources(folder: string): FreshnessResult[] | undefined {
  return read(folder, "sources.json", undefined, (artifact) => {
    const results = resultsOf(artifact);
    const bad = results.find(({ max_loaded_at: time }) =>
      time !== undefined && (typeof time !== "string" || !/^\d{4}-\d\d-\d\dT\d\d:/.test(time))
    );
    if (bad) throw new SluiceError("Runtime", `The max_loaded_at of ${bad.unique_id} is no time`);
    return results as unknown as FreshnessResult[];
  });
}

function resultsOf({ results }: DataRecord): DataRecord[] {
  const isResult = (it: Data): it is DataRecord =>
    isRecord(it) && typeof it.unique_id === "string" && typeof it.status === "string";
  if (Array.isArray(results) && results.every(isResult)) return results;
  throw new SluiceError("Runtime", '"results" must list entries with a unique_id and a status');
}

function read<Content>(
  folder: string,
  name: keyof typeof FORMATS,
  env: Env | undefined,
  interpret: (artifact: DataRecord, version: number) => Content,
): Content | undefined {
  const path = join(folder, name);
  const text = readIfThere(path);
  if (text === undefined) return undefined;
  try {
    const artifact = parse(env ? revealSecrets(text, env) : text);
    return interpret(artifact, versionOf(artifact, FORMATS[name]));
  } catch (error) {
    if (!(error instanceof SluiceError)) throw error;
    throw error.within({ place: { path }, hint: "Write it again with Sluice or dbt Core 1.11." });
  }
}

function readIfThere(path: string): string | undefined {
  try {
    return Deno.readTextFileSync(path).replace(/^\uFEFF/, "");
  } catch (error) {
    const { NotFound, NotADirectory, IsADirectory } = Deno.errors;
    if ([NotFound, NotADirectory, IsADirectory].some((kind) => error instanceof kind)) return;
    throw error;
  }
}

function parse(text: string): DataRecord {
  // Python writes floats that are not finite as bare words, which JSON does not allow.
  const quoted = () =>
    text.replace(
      /"[^"\\]*(?:\\.[^"\\]*)*"|(NaN|-?Infinity)/g,
      (token, word?: string) =>
        word ? `"${word.slice(0, word[0] === "-" ? 4 : 3)}"`.toLowerCase() : token,
    );
  const artifact = tryJson(text) ?? tryJson(quoted());
  if (isRecord(artifact)) return artifact;
  throw new SluiceError("Runtime", "Cannot read the artifact: it is not a whole JSON object");
}

function tryJson(text: string): Data | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function versionOf({ metadata }: DataRecord, format: typeof FORMATS["sources.json"]): number {
  const { schema, oldest, newest } = format;
  const url = isRecord(metadata) ? String(metadata.dbt_schema_version) : "";
  const [, kind, digits] = /([\w-]+)\/v(\d+)\.json$/.exec(url) ?? [];
  const version = Number(digits);
  if (kind === schema && version >= oldest && version <= newest) return version;
  const found = kind ? `it is ${kind} v${version}` : "it has no metadata.dbt_schema_version";
  const known = oldest === newest ? `v${newest}` : `v${oldest} to v${newest}`;
  const message = `Cannot read the artifact: ${found}, and Sluice reads ${schema} ${known}`;
  throw new SluiceError("Runtime", message);
}
