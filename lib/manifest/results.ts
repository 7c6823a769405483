import type { DataRecord } from "../python/mod.ts";

/** How a node or a freshness check ended. */
export type NodeStatus =
  | "success"
  | "error"
  | "skipped"
  | "partial success"
  | "no-op"
  | "pass"
  | "warn"
  | "fail"
  | "runtime error";

/** One step of running a node. Times are ISO 8601 text in UTC. */
export interface Timing {
  name: "compile" | "execute" | "other";
  started_at: string | null;
  completed_at: string | null;
}

/** The windows of a microbatch model, each as its start and end in ISO 8601. */
export interface BatchResults {
  successful: [string, string][];
  failed: [string, string][];
}

/** What running one node gave: an entry of run_results.json. */
export interface RunResult {
  unique_id: string;
  status: NodeStatus;
  timing: Timing[];
  thread_id: string;
  /** Seconds. */
  execution_time: number;
  adapter_response: DataRecord;
  message: string | null;
  failures: number | null;
  batch_results?: BatchResults | null;
  /** For a function with overloads: the `defined_in` of each. */
  overload_results?: { successful: string[]; failed: string[] };
  compiled?: boolean | null;
  compiled_code?: string | null;
  relation_name?: string | null;
}

/** A source whose age was measured: an entry of sources.json. */
export interface FreshnessMeasurement {
  unique_id: string;
  status: "pass" | "warn" | "error";
  /** ISO 8601, with an offset. */
  max_loaded_at: string;
  snapshotted_at: string;
  max_loaded_at_time_ago_in_s: number;
  /** The source's `freshness`. */
  criteria: object;
  adapter_response: DataRecord;
  timing: Timing[];
  thread_id: string;
  execution_time: number;
}

/** A source whose age could not be measured. */
export interface FreshnessFailure {
  unique_id: string;
  status: "runtime error";
  error: string | null;
}

/** What checking one source's freshness gave. */
export type FreshnessResult = FreshnessMeasurement | FreshnessFailure;

/** The results of one earlier command, as read from run_results.json. */
export interface RunRecord {
  results: RunResult[];
  /** The flags of that command. */
  args: DataRecord;
  /** When that command started, in milliseconds since the epoch. */
  startedAt?: number;
}
