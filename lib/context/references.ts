import {
  expectString,
  Float,
  isTruthy,
  type Kwargs,
  PyFunction,
  toStr,
  typeName,
  type Value,
  valueError,
} from "../python/mod.ts";
import type { Version } from "../manifest/mod.ts";
import type { NodeScope } from "./node_scope.ts";
import type { ReferenceKind } from "./phase.ts";
import { runtimeConfig } from "./runtime_config.ts";

const USAGE: Record<ReferenceKind, string> = {
  ref: "ref('model') or ref('package', 'model')",
  source: "source('source', 'table')",
  metric: "metric('name') or metric('package', 'name')",
  function: "function('name') or function('package', 'name')",
};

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
  return new PyFunction(kind, refer, (name) => {
    if (name === "config") return runtimeConfig(scope.project);
    return name === "model" ? scope.lookup(name) : undefined;
  });
}

function versionIn(kwargs: Kwargs): Version | null {
  const version = [kwargs.get("version") ?? null, kwargs.get("v") ?? null].find(isTruthy) ?? null;
  if (version === null || typeof version === "string" || typeof version === "number") {
    return version;
  }
  if (version instanceof Float) {
    // As a number, 2.0 would read back as 2, which is another version.
    return Number.isInteger(version.value) ? toStr(version) : version.value;
  }
  throw valueError(`A model's version is a string or a number, not of type ${typeName(version)}`);
}
