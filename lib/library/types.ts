// What callers may rely on. The engine's own types say more, and are free to change.

import type { EventInfo } from "../events/mod.ts";

/** Something that happened, in the shape of a line of dbt's JSON log. */
export interface SluiceEvent {
  /** Its name, level, text and origin. */
  info: EventInfo;
  /** Its fields, such as `node_info`, under dbt's names. */
  data: Record<string, unknown>;
}

/** A function that is given every event, at every level. */
export type Callback = (event: SluiceEvent) => void;

/** A model, test, source, macro or other resource, with the fields that manifest.json gives it. */
export interface Resource {
  /** Such as "model.shop.orders". */
  readonly unique_id: string;
  /** Such as "orders". */
  readonly name: string;
  /** Such as "model" or "source". */
  readonly resource_type: string;
  /** The project or package that defines it. */
  readonly package_name: string;
  /** Its file, relative to that project. */
  readonly original_file_path: string;
  /** Its resolved config, if its kind has one. */
  readonly config?: Readonly<Record<string, unknown>>;
  /** The ids of what it uses. */
  readonly depends_on?: { readonly nodes?: readonly string[]; readonly macros?: readonly string[] };
  /** Any other field of manifest.json. Those that start with `_` are private. */
  readonly [field: string]: unknown;
}

/** A parsed project: each section of manifest.json, by unique id. It must not be changed. */
export type Manifest = Readonly<
  Record<
    | "nodes"
    | "sources"
    | "macros"
    | "docs"
    | "exposures"
    | "functions"
    | "groups"
    | "metrics"
    | "saved_queries"
    | "semantic_models"
    | "unit_tests",
    Readonly<Record<string, Resource>>
  >
>;

/** How one node ended, with the fields that run_results.json or sources.json gives it. */
export interface NodeResult {
  /** The node's id. */
  readonly unique_id: string;
  /** The node, with `compiled_code` if it was compiled. */
  readonly node: Resource;
  /** Tests and freshness checks `pass`; other nodes have `success`. */
  readonly status:
    | "success"
    | "error"
    | "skipped"
    | "partial success"
    | "no-op"
    | "pass"
    | "warn"
    | "fail"
    | "runtime error";
  /** The database's answer, or the error. */
  readonly message?: string | null;
  /** How many rows a test found. */
  readonly failures?: number | null;
  /** In seconds. */
  readonly execution_time?: number;
  /** Any other field of the artifact. */
  readonly [field: string]: unknown;
}

/** The result of a command that runs nodes. */
export interface RunResults {
  /** One for each node, in the order that they ended. */
  readonly results: readonly NodeResult[];
  /** In seconds. */
  readonly elapsed_time: number;
}

/** The result of the command that the arguments begin with. */
export type ResultOf<Args extends readonly string[]> = Args[0] extends "parse" ? Manifest
  : Args[0] extends "ls" | "list" | "clean" ? string[]
  : Args[0] extends "check" ? CheckReport
  : Args[0] extends "debug" ? boolean
  : Args[0] extends "deps" ? { readonly name: string }[]
  : Args[0] extends "init" ? { readonly project: string | null; readonly profiles: string | null }
  : Args[0] extends
    | "build"
    | "clone"
    | "compile"
    | "retry"
    | "run"
    | "run-operation"
    | "seed"
    | "show"
    | "snapshot"
    | "source"
    | "test" ? RunResults
  : unknown;

/** Flags as data, under their names with underscores, as in `{ full_refresh: true }`. */
export interface Overrides {
  /** The folder of dbt_project.yml. */
  project_dir?: string;
  /** The folder of profiles.yml. */
  profiles_dir?: string;
  /** The profile's target. */
  target?: string;
  /** Values for `var()`. */
  vars?: Record<string, unknown>;
  /** Stops the work, cancelling its queries, when it is aborted. */
  signal?: AbortSignal;
  /** Any other flag. */
  [flag: string]: unknown;
}

/** One mistake that a check found. */
export interface CheckFinding {
  /** Such as "unknown-column". */
  readonly kind: string;
  /** The unique id of the resource that has it. */
  readonly node: string;
  /** What is wrong. */
  readonly message: string;
  /** What to do about it, such as `Did you mean "amount"?`. */
  readonly hint?: string;
  /** The file, from the project's folder. Lines and columns count from 1. */
  readonly place: { readonly path: string; readonly line?: number; readonly column?: number };
}

/** The result of a check. */
export interface CheckReport {
  /** In the order of their places. */
  readonly findings: readonly CheckFinding[];
  /** How many models were selected, and in how many every name could be looked up. */
  readonly models: { readonly selected: number; readonly inFull: number };
  /** The other models, each with why. */
  readonly gaps: readonly { readonly node: string; readonly reasons: readonly string[] }[];
}
