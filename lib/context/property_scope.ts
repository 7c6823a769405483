import { varFunction } from "../config/context/mod.ts";
import type { Scope } from "../jinja/mod.ts";
import type { Value } from "../python/mod.ts";
import type { ProjectContext } from "./project_context.ts";

/** Returns the scope of a package's property files, which see no macros. */
export function propertyScope(
  project: ProjectContext,
  packageName: string,
  extra: Record<string, Value> = {},
): Scope {
  const { settings, host } = project;
  const own: Record<string, Value> = {
    project_name: settings.projects.root.name,
    var: varFunction({
      vars: project.varsOf(packageName),
      onRead: (name) => host.read?.("var", name),
    }),
    ...extra,
  };
  return {
    limits: settings.flags.limits,
    lookup: (name) => Object.hasOwn(own, name) ? own[name] : project.shared(name),
  };
}
