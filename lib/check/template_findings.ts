import type { NodeScope } from "../context/mod.ts";
import { didYouMean, type ErrorReport, type Place, SluiceError } from "../errors/mod.ts";
import {
  type Ast,
  findCalls,
  freeNames,
  hasJinja,
  type NamedCall,
  parseTemplate,
  placeOf,
  type Source,
  walk,
} from "../jinja/mod.ts";
import type { Tabular } from "../lineage/mod.ts";
import { isGenericTest, type ManifestNode } from "../manifest/mod.ts";
import { isRecord } from "../python/mod.ts";
import { inOwnFile, sourcePath } from "../runners/mod.ts";
import type { Rendering } from "../workspace/analysis/mod.ts";
import type { Checking } from "./checking.ts";
import { type Finding, findingIn } from "./finding.ts";

/** A call of a macro that does not exist. */
interface UnknownCall {
  name: string;
  message: string;
  hint?: string;
  place: Place;
  /** A condition may keep it from running, as for a macro that only another database has. */
  isConditional: boolean;
}

/** Finds what keeps a node from compiling, and the unknown macros that rendering did not reach. */
export function templateFindings(
  checking: Checking,
  node: ManifestNode,
  { sql, error, needsDatabase, readsRunState }: Rendering,
): Finding[] {
  if (sql !== undefined) return [];
  const { analysis } = checking;
  const scope = analysis.sql.scopeOf(node);
  const path = sourcePath(node, analysis.workspace.settings);
  const own = isGenericTest(node)
    ? []
    : unknownCalls({ path, text: node.raw_code, ...node._start }, scope);
  const findings = own.filter((call) => !call.isConditional).map((call) => callFinding(node, call));
  if (!error) return findings;
  const reached = [...own, ...inFailedMacro(checking, error, scope)].find(({ place }) =>
    place.path === error.place?.path && place.line === error.place.line
  );
  if (reached) return [...findings, { ...callFinding(node, reached), calls: error.calls ?? [] }];
  // What the database or the run holds may be different when the node is built.
  if (needsDatabase || readsRunState) return findings;
  const { message, hint } = error;
  const origin = { place: error.place ?? { path }, calls: error.calls ?? [], isVerbatim: true };
  const { place, calls } = inOwnFile(origin, node.package_name, analysis.workspace.settings) ??
    origin;
  return [...findings, findingIn(node, "template", { message, hint, place, calls })];
}

/** Finds the unknown macros that a node's hooks call. */
export function hookFindings({ analysis, places }: Checking, node: Tabular): Finding[] {
  return ["pre-hook", "post-hook"].flatMap((key) =>
    [node.config[key]].flat().flatMap((hook) => {
      const text = isRecord(hook) ? String(hook.sql) : "";
      if (!hasJinja(text)) return [];
      const calls = unknownCalls(
        { path: "<hook>", text },
        analysis.sql.scopeOf(node as ManifestNode),
      );
      return calls.filter((call) => !call.isConditional).map((call) =>
        callFinding(node as ManifestNode, { ...call, place: places.inConfig(node, key, call.name) })
      );
    })
  );
}

function callFinding(node: ManifestNode, { name, message, hint, place }: UnknownCall): Finding {
  return findingIn(node, "unknown-macro", { message, hint, place, name });
}

function inFailedMacro(
  { manifest }: Checking,
  { calls, place }: ErrorReport,
  scope: NodeScope,
): UnknownCall[] {
  return Object.values(manifest.macros)
    .filter(({ name, _start }) => name === calls?.[0]?.macro && _start.path === place?.path)
    .flatMap((macro) => unknownCalls({ ...macro._start, text: macro.macro_sql }, scope));
}

function unknownCalls(source: Source, scope: NodeScope): UnknownCall[] {
  let ast: Ast;
  try {
    ast = parseTemplate(source);
  } catch (error) {
    if (error instanceof SluiceError) return [];
    throw error;
  }
  const free = freeNames(ast);
  const certain = new Set<unknown>();
  walk(ast, (node) => {
    certain.add(node);
    return !["if", "conditional", "logical", "macro"].includes(node.kind);
  });
  return findCalls(ast).flatMap((call) => {
    const unknown = free.has(call.package ?? call.name) && whatIsUnknown(call, scope);
    if (!unknown) return [];
    return {
      ...unknown,
      place: placeOf(source, call.node.callee),
      isConditional: !certain.has(call.node),
    };
  });
}

function whatIsUnknown(
  { name, package: owner }: NamedCall,
  scope: NodeScope,
): Pick<UnknownCall, "name" | "message" | "hint"> | undefined {
  const { macros, settings: { projects } } = scope.project;
  // The template itself knows Jinja's own functions too.
  const isDefined = (path: string): boolean =>
    scope.renderSnippet("<name>", `{{ ${path} is defined }}`) === "True";
  if (owner === undefined) {
    if (isDefined(name)) return undefined;
    const holder = projects.packages.find((it) => macros.inPackage(it.name, name))?.name;
    const hint = holder ? `Did you mean "${holder}.${name}"?` : didYouMean(name, scope.names());
    return { name, message: `Cannot find the macro "${name}"`, hint };
  }
  if (!isDefined(owner)) {
    const hint = didYouMean(owner, scope.names()) ?? "If it is in packages.yml, run `sluice deps`.";
    return { name: owner, message: `Cannot find the package "${owner}"`, hint };
  }
  const members = macros.package(owner);
  if (!members || isDefined(`${owner}.${name}`)) return undefined;
  const message = `Cannot find the macro "${name}" in the package "${owner}"`;
  return { name, message, hint: didYouMean(name, members.keys()) };
}
