import { SluiceError } from "../errors/mod.ts";
import type { Data, DataRecord } from "../python/mod.ts";
import { looksLikePath } from "./match_path.ts";
import { choose, type Method, type MethodCall } from "./method.ts";
import { METHODS } from "./methods.ts";

/** Which tests come along with the nodes that they test. */
export type IndirectSelection = "eager" | "cautious" | "buildable" | "empty";

/** One method with its graph operators, as in `2+tag:nightly+`. */
export interface Criterion {
  kind: "criterion";
  method: Method;
  methodName: string;
  call: MethodCall;
  /** How many edges to follow; 0 for none. */
  parents: number;
  children: number;
  childrensParents: boolean;
  indirect: IndirectSelection;
}

/** A set operation. A difference takes the later parts from the first. */
export interface Combination {
  kind: "union" | "intersection" | "difference";
  parts: Spec[];
  /** Set where tests whose parents only come together here are to be selected. */
  indirect?: IndirectSelection;
  /** The user's text, where selecting nothing deserves a warning. */
  expected?: string;
}

/** A parsed selection. */
export type Spec = Criterion | Combination;

const INDIRECT_MODES: Record<string, IndirectSelection> = {
  eager: "eager",
  cautious: "cautious",
  buildable: "buildable",
  empty: "empty",
};

const SELECTOR = /^(@)?(?:(\d*)(\+))?(?:([\p{L}\p{N}_.]+):)?(.*?)(?:(\+)(\d*))?$/su;

/** Parses the values of `--select` or `--exclude`: spaces make a union, commas an intersection. */
export function parseArguments(values: readonly string[], indirect: IndirectSelection): Spec {
  const parts = values.flatMap((value) => value.split(" ")).filter(Boolean).map((text): Spec => ({
    kind: "intersection",
    parts: text.split(",").map((part) => criterionOf(expandSelector(part), indirect)),
    indirect,
    expected: text,
  }));
  return { kind: "union", parts, indirect };
}

/** Rewrites a selector in the command line's form to the full form of selectors.yml. */
export function expandSelector(text: string): DataRecord {
  const [, at, parentsDepth, parents, method, value, children, childrenDepth] = SELECTOR.exec(
    text,
  )!;
  return {
    ...at && { childrens_parents: true },
    ...parents && { parents: true },
    ...parentsDepth && { parents_depth: parentsDepth },
    method: method ?? defaultMethod(value),
    value,
    ...children && { children: true },
    ...childrenDepth && { children_depth: childrenDepth },
  };
}

function defaultMethod(value: string): string {
  if (looksLikePath(value)) return "path";
  return /\.(sql|py|csv)$/i.test(value) ? "file" : "fqn";
}

/** Checks a selector in its full form. */
export function criterionOf(full: DataRecord, indirect: IndirectSelection): Criterion {
  const [name, ...path] = String(full.method).split(".");
  const value = String(full.value);
  if (full.childrens_parents && full.children) {
    throw new SluiceError("Runtime", `The selector for "${value}" has both "@" and a final "+"`, {
      hint: 'Remove the "+": "@" already selects the descendants.',
    });
  }
  const mode = String(full.indirect_selection ?? indirect);
  const childrensParents = Boolean(full.childrens_parents);
  const depths = {
    parents: full.parents ? depthOf(full.parents_depth) : 0,
    children: childrensParents ? Infinity : full.children ? depthOf(full.children_depth) : 0,
  };
  return {
    kind: "criterion",
    method: choose("selector method", name, METHODS),
    methodName: name,
    call: { value, data: full.value, path, depths },
    // The `+` of a column follows the column, not every edge of its model.
    ...name === "column" ? { parents: 0, children: 0 } : depths,
    childrensParents,
    indirect: choose("indirect selection", mode, INDIRECT_MODES),
  };
}

function depthOf(depth: Data | undefined): number {
  // As in dbt, the number 0 in YAML means no limit, while `0+` follows no edge.
  if (!depth) return Infinity;
  if (/^\d+$/.test(String(depth))) return Number(depth);
  throw new SluiceError("Runtime", `Invalid selector depth ${JSON.stringify(depth)}`, {
    hint: "Give a whole number of edges.",
  });
}
