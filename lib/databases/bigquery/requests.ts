import type { AdapterResponse, QueryResult } from "../../adapters/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import type { SeedInfo } from "../../tables/mod.ts";
import type { Field, Path } from "./rest/resources.ts";

/** What a node's config and query comment change in its jobs. */
export type JobSettings = {
  labels?: Record<string, string>;
  timeoutSeconds?: number | null;
  reservation?: string | null;
};

/** What templates ask of the driver besides SQL, and what each request gives back. */
export interface Requests {
  /** Gives `null` for what does not exist. */
  get: [{ paths: Path[]; query?: Record<string, number> }, (DataRecord | null)[]];
  /** Gives `null` if the project or dataset does not exist, or with `orForbidden` may not be read. */
  list: [{ paths: Path[]; orForbidden?: boolean }, (DataRecord[] | null)[]];
  /** Gives `false` if the resource has changed since it had that `etag`. */
  patch: [{ path: Path; body: DataRecord; etag?: string }, boolean];
  /** What is gone already is no error. */
  delete: [{ path: Path; query?: Record<string, boolean> }, null];
  fields: [{ sql: string; settings: JobSettings }, Field[]];
  dryRun: [{ sql: string; settings: JobSettings }, AdapterResponse];
  legacyQuery: [{ sql: string; settings: JobSettings }, QueryResult];
  copy: [{ copy: DataRecord; settings: JobSettings }, null];
  /** Gives the number of rows. `file` is a path, or a seed with the delimiter of its config. */
  load: [
    {
      load: DataRecord;
      file: string | { seed: SeedInfo; delimiter: string };
      settings: JobSettings;
    },
    number,
  ];
}

/** One request, as it travels. */
export type Request<Kind extends keyof Requests = keyof Requests> = {
  [Each in Kind]: { kind: Each } & Requests[Each][0];
}[Kind];
