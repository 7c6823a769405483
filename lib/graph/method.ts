import { didYouMean, SluiceError } from "../errors/mod.ts";
import type { EventBus } from "../events/mod.ts";
import type { GraphMember, Manifest } from "../manifest/mod.ts";
import type { Data } from "../python/mod.ts";
import type { PreviousState } from "./previous_state.ts";

/** How many edges a selector follows each way; 0 for none. */
export interface Depths {
  parents: number;
  children: number;
}

/** Returns the resource that has a column, and those that its lineage reaches within `depths`. */
export type ColumnReach = (column: string, depths: Depths) => ReadonlySet<string>;

/** What a template names. A macro is written `name` or `package.name`. */
export interface TemplateUses {
  called: string[];
  /** The names that it uses as values. */
  passed: string[];
  vars: string[];
  /** Whether it reads a var whose name is computed. */
  anyVar: boolean;
}

/** What a selector method can look at. */
export interface MethodContext {
  manifest: Manifest;
  events: Pick<EventBus, "warn" | "note">;
  previousState?: PreviousState;
  /** The root project's folder. A path selects a package's node only if it exists there too. */
  projectRoot?: string;
  /** Compare a source's database and schema as written, not as rendered. */
  compareUnrendered?: boolean;
  /** Compare as dbt Core 1.12 does. */
  isNewer?: boolean;
  /** Whether the database enforces a type of constraint. By default, all but `custom` are. */
  enforces?(constraintType: string): boolean;
  /** Answers for the columns that `selectedColumns` lists. Tracing them takes compiled SQL. */
  columnReach?: ColumnReach;
  /** Returns what the selectors in selectors.yml select whose names match a pattern. */
  selectNamed?(pattern: string): ReadonlySet<string>;
  /** Given from outside, so that the documentation site's bundle holds no template parser. */
  templateUses?(text: string): TemplateUses;
}

/** What a selector asks of a method: in `config.meta.owner:ann`, "ann" and ["meta", "owner"]. */
export interface MethodCall {
  value: string;
  /** The value as selectors.yml gives it, which need not be text. */
  data: Data;
  path: string[];
  /** For a method that follows edges of its own. */
  depths: Depths;
}

/** Tells whether a resource is selected. */
export type Matcher = (member: GraphMember) => boolean;

/** A selector method. It checks its value once, and returns the test for each resource. */
export type Method = (call: MethodCall, context: MethodContext) => Matcher;

/** Returns the row of `table` that a selector's value names, or throws with the choices. */
export function choose<Row>(what: string, value: string, table: Record<string, Row>): Row {
  if (Object.hasOwn(table, value)) return table[value];
  const choices = Object.keys(table);
  throw new SluiceError("Runtime", `Invalid ${what} "${value}"`, {
    hint: didYouMean(value, choices) ?? `Use one of: ${choices.join(", ")}.`,
  });
}
