import type { Catalog } from "../../config/mod.ts";
import type { DataRecord, Kwargs, Method, Value } from "../../python/mod.ts";
import type { Dialect, Policy } from "../contract/dialect.ts";
import type { AdapterReply, AdapterRequest, Operations } from "../contract/protocol.ts";

/** On whose behalf queries are sent. */
interface Caller {
  invocationId: string;
  nodeConfig?: DataRecord;
  /** Whether the project wants the query comment in the labels of jobs too. */
  labelsJobs: boolean;
}

/** What the `adapter` object needs from the thread that it runs in. */
export interface AdapterHost {
  dialect: Dialect;
  /** The root project's `quoting`. */
  quoting: Partial<Policy>;
  /** The target's database. */
  database: string | null;
  /** Whether methods that reach the database give stand-ins instead. */
  parsing: boolean;
  /** The root project's `flags`, for `adapter.behavior`. */
  behavior?: DataRecord;
  /** The active write integration of each catalog in catalogs.yml. */
  catalogs?: readonly Catalog[];
  /** What templates see as `adapter.config`. */
  config?: Value;
  /** What templates see as `adapter.dispatch`. */
  dispatch: Value;
  /** Sends a request to the node's session and waits for the reply. */
  request(request: AdapterRequest): AdapterReply;
  /** Calls the macro that the root project sees under `name`. */
  callMacro(name: string, args: Value[], kwargs: Kwargs): Value;
  /** Whether the project or a package has its own form of a built-in macro. */
  isOverridden?(name: string): boolean;
  /** Adds the query comment. */
  comment(sql: string): string;
  caller?(): Caller;
  /** Shows text as the `print` function does. */
  print(text: string): void;
  /** Writes a table's `to_csv` or `to_json`. */
  exportTable?(path: string, text: string): void;
  warn(name: string, message: string): void;
}

/** Sends a request, and types the reply by its operation. */
export function ask<Op extends keyof Operations>(
  host: AdapterHost,
  op: Op,
  fields: Operations[Op][0],
): AdapterReply<Op> {
  return host.request({ op, ...fields } as AdapterRequest);
}

/** Calls a macro by keyword, as dbt's adapters do, so that overrides see the same names. */
export function runMacro(host: AdapterHost, name: string, kwargs: Record<string, Value>): Value {
  return host.callMacro(name, [], new Map(Object.entries(kwargs)));
}

/** A group of the `adapter` object's methods. */
export type Methods = ReadonlyMap<string, Method<AdapterHost>>;

/** Returns methods, named by the words in `names`, that ignore their arguments and give `result`. */
export function giving(result: () => Value, names: string): Methods {
  return new Map(names.split(/\s+/).map((name) => [name, result]));
}
