import type { AdapterHost, AdapterReply } from "../adapters/mod.ts";
import { callSite } from "../jinja/mod.ts";
import {
  type Data,
  defineFunction,
  expectString,
  Namespace,
  type Optional,
  toValue,
  type Value,
  valueError,
} from "../python/mod.ts";
import type { NodeScope } from "./node_scope.ts";

/** Returns what the `adapter` object of a scope works through. */
export function adapterHostOf(scope: NodeScope): AdapterHost {
  const { project, phase, state } = scope;
  const { dialect, database, projects: { root, catalogs } } = project.settings;
  const isOffline = !project.settings.flags.introspect && scope.node.resource_type !== "macro";
  let macroScope: NodeScope | undefined;
  return {
    dialect,
    database,
    catalogs,
    quoting: root.quoting,
    parsing: !phase.execute,
    behavior: root.flags,
    config: projectConfig(scope),
    dispatch: dispatchFunction(scope),
    request(request): AdapterReply {
      if (isOffline && "sql" in request) refuseQuery();
      return state.excludeTime(() => phase.request(request));
    },
    print: (text) => project.host.print(text),
    comment: (sql) => phase.comment(sql),
    warn: (name, message) => project.host.warn(name, message, callSite(scope)),
    callMacro(name, args, kwargs): Value {
      // dbt has listed the schemas beforehand, so get_relation and is_incremental still work.
      if (isOffline && name !== "list_relations_without_caching") refuseQuery();
      const macro = project.macros.preferred(name);
      if (!macro) throw valueError(`The ${dialect.type} adapter needs a macro named "${name}"`);
      macroScope ??= scope.forMacros();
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
    const macro = macros.dispatch(scope.searchPackage, name, namespace);
    if (macro) return scope.bind(macro);
    throw valueError(
      `Cannot dispatch "${name}": there is no such macro`,
      `Define one of ${macros.dispatchCandidates(name, namespace).join(", ")}.`,
    );
  });
}

/** `adapter.config`: the root project's settings. */
function projectConfig({ project: { settings, host } }: NodeScope): Value {
  return new Namespace("RuntimeConfig", (name) => {
    host.read?.("volatile", "adapter.config");
    const { target, dialect, cliVars, invocationArgs, projects: { root } } = settings;
    if (name === "credentials" || name === "args") {
      const record = name === "args" ? invocationArgs : target;
      return new Namespace(name, (key) => fieldOf(record, key.toLowerCase()));
    }
    return fieldOf({
      ...root,
      project_name: root.name,
      project_root: settings.flags.project_dir,
      quoting: { ...dialect.quoting, ...root.quoting },
      profile_name: target.profile_name,
      target_name: target.target_name,
      threads: target.threads,
      cli_vars: cliVars,
    }, name);
  });
}

function fieldOf(record: Record<string, unknown>, name: string): Value | undefined {
  return Object.hasOwn(record, name) ? toValue(record[name] as Data) : undefined;
}
