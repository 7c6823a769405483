import type { NodeScope } from "../../context/mod.ts";
import type { Value } from "../../python/mod.ts";

/** Calls a built-in macro that projects cannot replace. */
export function callBuiltIn(scope: NodeScope, name: string, args: Value[]): Value {
  return scope.call(scope.project.macros.inPackage("dbt", name)!, args);
}

/** Returns the database's own macro for a safeguard, if it has opted in. Its parents' do not count. */
export function optIn(scope: NodeScope, name: string): ((...args: Value[]) => Value) | undefined {
  const { macros, settings } = scope.project;
  const macro = macros.inPackage("dbt", `${settings.dialect.type}__${name}`);
  return macro && ((...args) => scope.call(macro, args));
}
