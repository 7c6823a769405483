import { varsInScope } from "../../config/mod.ts";
import type { ReadKind } from "../../context/mod.ts";
import { BEHAVIOR_DEFAULTS } from "../../flags/mod.ts";
import { versionOf } from "../files/project_file.ts";
import { digest } from "../hashes.ts";
import type { ParseSession } from "../session.ts";

type FactKind = ReadKind | "settings" | "schema" | "file";

/** The present value of each kind of fact that a saved task can rest on. */
const FACTS: Record<FactKind, (session: ParseSession, name: string) => unknown> = {
  env: ({ inputs }, name) => inputs.env.get(name),
  var: ({ projects, settings }, name) =>
    [...projects.keys()].map((packageName) => {
      const vars = varsInScope(settings.projects, packageName, settings.cliVars);
      return Object.hasOwn(vars, name) ? [vars[name]] : [];
    }),
  macro: ({ macros }, name) => macros.named(name).map((m) => [m.package_name, m.macro_sql]),
  file: ({ macroFiles }, location) =>
    macroFiles.filter(({ file }) => file.location === location).map(({ file }) => versionOf(file)),
  target: ({ settings: { target } }, name) => name === "*" ? target : target[name],
  flag: ({ flags }, name) => name in flags ? flags[name as keyof typeof flags] : flags,
  volatile: ({ settings }) => [settings.invocationId, settings.startedAt],
  schema: ({ settings }) => [settings.database, settings.schema],
  settings: ({ settings, flags, projects, quoting, macros }) => [
    settings.dialect,
    settings.projects.root.dispatch,
    [...projects.values()].map(({ name, root }) => [name, root]),
    [...new Set(Object.values(macros.all).map((macro) => macro.package_name))],
    Object.keys(BEHAVIOR_DEFAULTS).map((name) => flags[name as keyof typeof flags]),
    flags.limits,
    flags.dbt_version,
    quoting,
  ],
};

/** Returns a digest of a fact such as `env:HOME`. The cache holds these, and never the values. */
export function digestOfFact(session: ParseSession, fact: string): string {
  const colon = fact.indexOf(":");
  return digest([fact, FACTS[fact.slice(0, colon) as FactKind](session, fact.slice(colon + 1))]);
}
