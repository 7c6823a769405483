import { varsInScope } from "../../config/mod.ts";
import type { ReadKind } from "../../context/mod.ts";
import { BEHAVIOR_DEFAULTS, type Flags } from "../../flags/mod.ts";
import { versionOf } from "../files/project_file.ts";
import { digest } from "../hashes.ts";
import type { ParseInputs } from "../inputs.ts";
import type { ParseSession } from "../session.ts";

type FactKind = ReadKind | "settings" | "schema" | "file";

/** The facts that can change while the project's files, settings and target stay the same. */
const AMBIENT = {
  env: ({ env }, name) => env.get(name),
  flag: ({ settings: { flags } }, name) =>
    name in flags ? flags[name as keyof typeof flags] : flags,
  volatile: ({ settings }) => [settings.invocationId, settings.startedAt],
  past: ({ settings }, date) => Date.parse(date) < settings.startedAt,
  zone: () => Temporal.Now.timeZoneId(),
  content: ({ tree }, path) => tree.read(path),
} satisfies Record<string, (inputs: ParseInputs, name: string) => unknown>;

type AmbientKind = keyof typeof AMBIENT;

/** The present value of each other kind of fact that a saved task can rest on. */
const FACTS: Record<
  Exclude<FactKind, AmbientKind>,
  (session: ParseSession, name: string) => unknown
> = {
  var: ({ projects, settings }, name) =>
    [...projects.keys()].map((packageName) => {
      const vars = varsInScope(settings.projects, packageName, settings.cliVars);
      return Object.hasOwn(vars, name) ? [vars[name]] : [];
    }),
  macro: ({ macros }, name) => macros.named(name).map((m) => [m.package_name, m.macro_sql]),
  file: ({ macroFiles }, location) =>
    macroFiles.filter(({ file }) => file.location === location).map(({ file }) => versionOf(file)),
  target: ({ settings: { target } }, name) => name === "*" ? target : target[name],
  schema: ({ settings }) => [settings.database, settings.schema],
  settings: ({ settings, projects, quoting, macros }) => [
    settings.dialect,
    settings.projects.root.dispatch,
    [...projects.values()].map(({ name, root }) => [name, root]),
    [...new Set(Object.values(macros.all).map((macro) => macro.package_name))],
    standingFlags(settings.flags),
    quoting,
  ],
};

/** Returns the flags on which every parse depends. */
export function standingFlags(flags: Flags): unknown[] {
  const behaviours = Object.keys(BEHAVIOR_DEFAULTS).map((name) => flags[name as keyof Flags]);
  return [behaviours, flags.limits, flags.dbt_version];
}

function split(fact: string): [kind: string, name: string] {
  const colon = fact.indexOf(":");
  return [fact.slice(0, colon), fact.slice(colon + 1)];
}

export function isAmbient(fact: string): boolean {
  return split(fact)[0] in AMBIENT;
}

export function digestOfAmbient(inputs: ParseInputs, fact: string): string {
  const [kind, name] = split(fact);
  return digest([fact, AMBIENT[kind as AmbientKind](inputs, name)]);
}

/** Returns a digest of a fact such as `env:HOME`. The cache holds these, and never the values. */
export function digestOfFact(session: ParseSession, fact: string): string {
  if (isAmbient(fact)) return digestOfAmbient(session.inputs, fact);
  const [kind, name] = split(fact);
  return digest([fact, FACTS[kind as keyof typeof FACTS](session, name)]);
}
