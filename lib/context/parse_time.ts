import { hasJinja, type Source } from "../jinja/mod.ts";
import type { RefArgs } from "../manifest/mod.ts";
import {
  call,
  type Data,
  type DataRecord,
  Dict,
  toStr,
  toValue,
  type Value,
  valueError,
} from "../python/mod.ts";
import { MetricReference } from "./metric_reference.ts";
import { NodeScope, type ScopeOptions } from "./node_scope.ts";
import { resourceObject } from "./objects/resource_object.ts";
import type { Phase } from "./phase.ts";
import type { ProjectContext } from "./project_context.ts";
import { macroSubject, type Subject } from "./subject.ts";
import { defineTestArguments } from "./test_arguments.ts";

/** What a template asks for when it is rendered at parse time. */
export interface Capture {
  refs: RefArgs[];
  sources: string[][];
  metrics: string[][];
  functions: string[][];
  /** The arguments of each `config()` call, with hooks under `pre-hook` and `post-hook`. */
  configCalls: DataRecord[];
  /** The ids of the macros that it calls itself. */
  macros: string[];
}

export function emptyCapture(): Capture {
  return { refs: [], sources: [], metrics: [], functions: [], configCalls: [], macros: [] };
}

function notWhileParsing(what: string): () => never {
  return () => {
    throw valueError(`Cannot ${what} while parsing`, "Put it inside {% if execute %}.");
  };
}

/** Nothing is known yet, so a reference stands for the node's own relation. */
const PARSING: Phase = {
  execute: false,
  refer: (scope, kind, wanted) =>
    kind === "metric"
      ? new MetricReference(wanted.name, wanted.package ?? null)
      : scope.relationOf(scope.node, { type: kind === "function" ? "function" : null }),
  graph: () => new Dict(),
  resources: () => ({}),
  selected: () => [],
  request: notWhileParsing("use the database"),
  comment: (sql) => sql,
  write: () => {},
  seedTable: notWhileParsing("read a seed"),
};

/** Renders a node's code, or one of its hooks, to learn what it depends on and configures. */
export function renderAtParse(
  project: ProjectContext,
  node: Subject,
  source: Source,
  options: ScopeOptions = {},
): Capture {
  const { scope, capture } = capturingScope(project, node, options);
  defineTestArguments(scope);
  if (node.test_metadata) scope.renderSnippet("<generic test>", source.text);
  else if (hasJinja(source.text)) project.compile(source).render(scope);
  return capture;
}

/** A call of `ref`, `source` or `config` that was read from a Python model. */
export interface LiteralCall {
  name: string;
  args: Data[];
  keywords: DataRecord;
}

/** Makes the calls as the node's template would, through any macro that has their name. */
export function callAtParse(project: ProjectContext, node: Subject, calls: LiteralCall[]): Capture {
  const { scope, capture } = capturingScope(project, node, {});
  for (const { name, args, keywords } of calls) {
    const kwargs = new Map(Object.entries(keywords).map(([key, data]) => [key, toValue(data)]));
    call(scope.lookup(name)!, args.map(toValue), kwargs);
  }
  return capture;
}

function capturingScope(
  project: ProjectContext,
  node: Subject,
  options: ScopeOptions,
): { scope: NodeScope; capture: Capture } {
  const capture = emptyCapture();
  const scope = new NodeScope(project, node, {
    ...PARSING,
    optionalVars: true,
    refer(scope, kind, wanted, parts): Value {
      const { name, package: packageName = null, version = null } = wanted;
      if (kind === "ref") capture.refs.push({ name, package: packageName, version });
      else capture[`${kind}s`].push(parts);
      return PARSING.refer(scope, kind, wanted, parts);
    },
    configure: (settings) => void capture.configCalls.push(settings),
    calls(id): void {
      if (!capture.macros.includes(id)) capture.macros.push(id);
    },
  }, { lenient: true, ...options });
  return { scope, capture };
}

/** Calls `generate_database_name`, `generate_schema_name` or `generate_alias_name` for a node. */
export function callNameMacro(
  project: ProjectContext,
  part: "database" | "schema" | "alias",
  customName: Data,
  node: Subject,
): string | null {
  const { macros } = project;
  const name = `generate_${part}_name`;
  const macro = macros.visibleFrom(node.package_name, name)!;
  const subject = macroSubject(name, macros.homeOf(macro));
  const scope = new NodeScope(project, subject, PARSING);
  // The parser watches which fields are read, and reuses the answer for nodes that agree on them.
  const result = scope.call(macro, [toValue(customName), resourceObject(node)]);
  return result === null ? null : toStr(result).trim();
}
