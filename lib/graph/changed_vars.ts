import type { Manifest, VarDigests } from "../manifest/mod.ts";
import { MacroUsers, templatesOf } from "./macro_users.ts";
import type { Matcher, MethodContext } from "./method.ts";

/** Returns a test for whether a resource or a macro that it uses names a var that has changed. */
export function changedVarReaders(context: MethodContext, before: Manifest): Matcher {
  const users = new MacroUsers(context);
  const { _var_digests: now = {}, _var_templates: templates = {} } = context.manifest.metadata;
  const old = before.metadata._var_digests;
  if (!old && Object.keys(now).length > 0) {
    context.events.note("The state's manifest records no vars, so every var counts as changed.");
  }

  // A macro sees the vars of the package whose node it serves.
  const matcherFor = (packageName: string): Matcher => {
    const [a, b] = [now, old ?? {}].map((digests) => seenIn(packageName, digests));
    const changed = new Set([...a.keys(), ...b.keys()].filter((it) => a.get(it) !== b.get(it)));
    if (changed.size === 0) return () => false;
    const readsChanged = (texts: string[]): boolean =>
      users.usesIn(texts).some(({ vars, anyVar }) => anyVar || vars.some((it) => changed.has(it)));
    // A var's value may be a template that reads other vars.
    for (let size = 0; size < changed.size;) {
      size = changed.size;
      for (const [name, texts] of Object.entries(templates)) {
        if (readsChanged(texts)) changed.add(name);
      }
    }
    const readers = users.ownMacros.filter(({ macro_sql }) => readsChanged([macro_sql]));
    const usesReader = users.of(readers, { anyBranch: true });
    return (member) => readsChanged(templatesOf(member)) || usesReader(member);
  };
  const matchers = new Map<string, Matcher>();
  return (member) => matchers.getOrInsertComputed(member.package_name, matcherFor)(member);
}

function seenIn(packageName: string, digests: VarDigests): Map<string, string> {
  const entries = Object.entries({ ...digests[""], ...digests[packageName] });
  return new Map(entries.filter(([, digest]) => digest !== ""));
}
