import type { AdapterReply, AdapterRequest } from "../adapters/mod.ts";
import type { LookupKind, Wanted } from "../manifest/mod.ts";
import type { Data, DataRecord, Value } from "../python/mod.ts";
import type { NodeScope } from "./node_scope.ts";

/** What a template can refer to by name. */
export type ReferenceKind = Exclude<LookupKind, "doc">;

/** The sections of the manifest that `graph` holds. */
export const GRAPH_SECTIONS = [
  "exposures",
  "functions",
  "groups",
  "metrics",
  "nodes",
  "sources",
  "semantic_models",
  "saved_queries",
] as const;

/** What differs between reading a template at parse time and running it. */
export interface Phase {
  /** What templates see as `execute`. */
  execute: boolean;
  /** Whether a missing var is None instead of an error. */
  optionalVars?: boolean;
  /** Gives the value of `ref`, `source`, `metric` or `function`. A source is `[source, table]`. */
  refer(scope: NodeScope, kind: ReferenceKind, wanted: Wanted, parts: string[]): Value;
  /** Takes the arguments of a `config()` call. Without it, `config` reads the node's config. */
  configure?(options: DataRecord): void;
  /** Told of each macro that the template calls itself. */
  calls?(macroId: string): void;
  graph(): Value;
  /** Gives the resources in one section of the manifest, or only the one with that id. */
  resources(section: string, id?: string): DataRecord;
  /** Gives a var's list or dict, as templates have changed it so far in this run. */
  sharedVar?(data: Data): Value | undefined;
  selected(): readonly string[];
  /** Sends a request to the node's database session. */
  request(request: AdapterRequest): AdapterReply;
  /** Adds the query comment. */
  comment(sql: string): string;
  /** Saves what a materialization is about to run, in target/run. */
  write(text: string): void;
  /** Reads the node's seed file into a table. */
  seedTable(): Value;
}
