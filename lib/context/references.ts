import {
  type DataRecord,
  Dict,
  expectString,
  Float,
  getItem,
  isTruthy,
  type Kwargs,
  Namespace,
  PyFunction,
  textOf,
  toStr,
  typeName,
  type Value,
  valueError,
} from "../python/mod.ts";
import type { Version } from "../manifest/mod.ts";
import type { NodeScope } from "./node_scope.ts";
import { resourceObject } from "./objects/resource_object.ts";
import { GRAPH_SECTIONS, type ReferenceKind } from "./phase.ts";
import { runtimeConfig } from "./runtime_config.ts";

const SECTIONS: readonly string[] = [...GRAPH_SECTIONS, "macros", "docs", "unit_tests"];

const USAGE: Record<ReferenceKind, string> = {
  ref: "ref('model') or ref('package', 'model')",
  source: "source('source', 'table')",
  metric: "metric('name') or metric('package', 'name')",
  function: "function('name') or function('package', 'name')",
};

/** What packages reach through `ref` and its kin. */
const ATTRIBUTES = new Map(Object.entries<(scope: NodeScope) => Value | undefined>({
  config: ({ project }) => runtimeConfig(project),
  model: ({ node }) => resourceObject(node),
  manifest: manifestObject,
  current_project: ({ project }) => project.settings.projects.root.name,
  db_wrapper: (scope) => scope.builtIn("adapter"),
  Relation: (scope) => getItem(scope.builtIn("api")!, "Relation"),
  resolve_limit: ({ project }) => project.settings.flags.empty ? 0 : null,
}));

function manifestObject({ phase }: NodeScope): Value {
  return new Namespace("Manifest", (name) => {
    if (name === "flat_graph") return phase.graph();
    if (!SECTIONS.includes(name)) return undefined;
    const resources = Object.entries(phase.resources(name));
    return new Dict(resources.map(([id, fields]) => [id, resourceObject(fields as DataRecord)]));
  });
}

/** Returns `ref`, `source`, `metric` or `function`. It checks its arguments, and asks the phase. */
export function referenceFunction(scope: NodeScope, kind: ReferenceKind): Value {
  function refer(args: Value[], kwargs: Kwargs): Value {
    if (args.length > 2 || args.length < (kind === "source" ? 2 : 1)) {
      const count = `${args.length} argument${args.length === 1 ? "" : "s"}`;
      throw valueError(`${kind}() cannot take ${count}`, `Write ${USAGE[kind]}.`);
    }
    const given = kind !== "source" && args.length === 2 && args[0] === null ? args.slice(1) : args;
    const parts = given.map((part) => expectString(part, `Each argument of ${kind}()`));
    const wanted = kind === "source" ? { name: parts.join(".") } : {
      name: parts.at(-1)!,
      package: parts.length === 2 ? parts[0] : null,
      version: kind === "ref" ? versionIn(kwargs) : null,
    };
    return scope.phase.refer(scope, kind, wanted, parts);
  }
  return new PyFunction(kind, refer, (name) => ATTRIBUTES.get(name)?.(scope));
}

function versionIn(kwargs: Kwargs): Version | null {
  const given = [kwargs.get("version") ?? null, kwargs.get("v") ?? null].find(isTruthy) ?? null;
  const version = textOf(given) ?? given;
  if (version === null || typeof version === "string" || typeof version === "number") {
    return version;
  }
  if (version instanceof Float) {
    // As a number, 2.0 would read back as 2, which is another version.
    return Number.isInteger(version.value) ? toStr(version) : version.value;
  }
  throw valueError(`A model's version is a string or a number, not of type ${typeName(version)}`);
}
