import type { AdapterHost, AdapterReply } from "../adapters/mod.ts";
import { callSite } from "../jinja/mod.ts";
import {
  type DataRecord,
  defineFunction,
  expectString,
  type Optional,
  type Value,
  valueError,
} from "../python/mod.ts";
import type { NodeScope } from "./node_scope.ts";
import { runtimeConfig } from "./runtime_config.ts";

/** Returns what the `adapter` object of a scope works through. */
export function adapterHostOf(scope: NodeScope): AdapterHost {
  const { project, phase, state } = scope;
  const { dialect, database, projects: { root, catalogs } } = project.settings;
  const isOffline = !project.settings.flags.introspect && scope.node.resource_type !== "macro";
  const macroScopes = new Map<string, NodeScope>();
  return {
    dialect,
    database,
    catalogs,
    quoting: root.quoting,
    parsing: !phase.execute,
    behavior: root.flags,
    config: runtimeConfig(project),
    dispatch: dispatchFunction(scope),
    request(request): AdapterReply {
      if (isOffline && "sql" in request && request.sql !== undefined) refuseQuery();
      return state.excludeTime(() => phase.request(request));
    },
    print: (text) => project.host.print(text),
    exportTable: project.host.exportTable,
    isOverridden(name): boolean {
      const { macros } = project;
      return [macros.preferred(name), macros.dispatch(scope.node.package_name, name, "dbt")]
        .some((macro) => macro && !macros.isBuiltIn(macro));
    },
    comment: (sql) => phase.comment(sql),
    caller: () => ({
      invocationId: project.settings.invocationId,
      nodeConfig: scope.node.config as DataRecord | undefined,
      labelsJobs: root.query_comment.job_label,
    }),
    warn: (name, message) => project.host.warn(name, message, callSite(scope)),
    callMacro(name, args, kwargs): Value {
      // dbt has listed the schemas beforehand, so get_relation and is_incremental still work.
      if (isOffline && name !== "list_relations_without_caching") refuseQuery();
      const macro = project.macros.preferred(name);
      if (!macro) throw valueError(`The ${dialect.type} adapter needs a macro named "${name}"`);
      const home = project.macros.homeOf(macro);
      const macroScope = macroScopes.getOrInsertComputed(home, () => scope.forMacros(home));
      return macroScope.call(macro, args, kwargs);
    },
  };
}

function refuseQuery(): never {
  throw valueError(
    "Cannot query the database under --no-introspect",
    "Drop the flag, or leave this node out with --exclude.",
  );
}

function dispatchFunction(scope: NodeScope): Value {
  const parameters = ["macro_name", "macro_namespace?", "packages?"];
  return defineFunction("dispatch", parameters, (given: Value, space: Optional, old: Optional) => {
    const name = expectString(given, "The macro name");
    if (name.includes(".")) {
      const [packageName, macro] = name.split(".");
      throw valueError(
        `Cannot dispatch "${name}": a macro's name has no dot`,
        `Write adapter.dispatch('${macro}', '${packageName}').`,
      );
    }
    if ((old ?? null) !== null) {
      throw valueError(
        'adapter.dispatch() no longer takes "packages"',
        "Pass macro_namespace, and set the search order under `dispatch:` in dbt_project.yml.",
      );
    }
    const namespace = (space ?? null) === null ? null : expectString(space, "macro_namespace");
    const { macros } = scope.project;
    const macro = macros.dispatch(scope.node.package_name, name, namespace);
    if (macro) return scope.bind(macro);
    throw valueError(
      `Cannot dispatch "${name}": there is no such macro`,
      `Define one of ${macros.dispatchCandidates(name, namespace).join(", ")}.`,
    );
  });
}
