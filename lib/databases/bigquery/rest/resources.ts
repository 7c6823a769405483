/**
 * The parts of BigQuery's REST resources that Sluice reads. Its 64-bit numbers come as text.
 *
 * @module
 */

import type { Data, DataRecord } from "../../../python/mod.ts";

/** A column, or a member of a struct. */
export type Field = {
  name: string;
  type: string;
  mode?: string;
  fields?: Field[];
  description?: string | null;
  policyTags?: { names: Data };
  rangeElementType?: { type: string };
};

export type TableReference = { projectId: string; datasetId: string; tableId: string };

export type TableResource = {
  tableReference: TableReference;
  etag?: string;
  type?: string;
  schema?: { fields?: Field[] };
  description?: string;
  labels?: Record<string, string>;
  resourceTags?: Record<string, string>;
  location?: string;
  numRows?: string;
  numBytes?: string;
  /** Milliseconds since 1970, as are the next two. */
  creationTime?: string;
  lastModifiedTime?: string;
  expirationTime?: string;
  timePartitioning?: { type?: string; field?: string; expirationMs?: string };
  rangePartitioning?: { field: string; range: { start: string; end: string; interval: string } };
  requirePartitionFilter?: boolean;
  clustering?: { fields?: string[] };
  encryptionConfiguration?: { kmsKeyName?: string };
  materializedView?: { enableRefresh?: boolean; refreshIntervalMs?: string };
  view?: { query?: string };
  maxStaleness?: string;
};

export type ErrorItem = { reason?: string; message?: string };

export type JobReference = { projectId: string; jobId: string; location?: string };

export type Job = {
  jobReference: JobReference;
  configuration?: { query?: { destinationTable?: TableReference } };
  status?: { state?: string; errorResult?: ErrorItem; errors?: ErrorItem[] };
  statistics?: {
    totalBytesProcessed?: string;
    numChildJobs?: string;
    load?: { outputRows?: string };
    query?: {
      statementType?: string;
      totalBytesProcessed?: string;
      totalBytesBilled?: string;
      totalSlotMs?: string;
      numDmlAffectedRows?: string;
      ddlTargetTable?: TableReference;
      schema?: { fields?: Field[] };
    };
  };
};

/** What a job is to do: one of `query`, `copy` and `load`, with the settings of any job. */
export type JobConfiguration = DataRecord;

/** A row, or the value of a struct. */
export type Row = { f: { v: Cell }[] };
export type Cell = string | null | Row | { v: Cell }[];

export type ResultPage = {
  jobComplete?: boolean;
  schema?: { fields?: Field[] };
  rows?: Row[];
  totalRows?: string;
  pageToken?: string;
};

/** The parts of a resource's address after the API's version. */
export type Path = string[];

export function datasetPath(project: string, dataset: string): Path {
  return ["projects", project, "datasets", dataset];
}

export function tablePath({ projectId, datasetId, tableId }: TableReference): Path {
  return [...datasetPath(projectId, datasetId), "tables", tableId];
}
