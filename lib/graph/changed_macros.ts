import type { GraphMember, Manifest } from "../manifest/mod.ts";

/**
 * Returns a test for whether a resource calls a new or edited macro, directly or through others.
 * Built-in macros never count as edited: dbt Core and each release of Sluice word them differently.
 */
export function changedMacroUsers(
  now: Manifest,
  before: Manifest,
): (member: GraphMember) => boolean {
  const builtIn = ["dbt", `dbt_${now.metadata.adapter_type}`];
  const macros = Object.values(now.macros);
  const affected = new Set<string>();
  for (const { unique_id: id, package_name, macro_sql } of macros) {
    if (!builtIn.includes(package_name) && before.macros[id]?.macro_sql !== macro_sql) {
      affected.add(id);
    }
  }
  if (affected.size === 0) return () => false;

  const calls = macros.flatMap(({ unique_id: caller, depends_on }) =>
    depends_on.macros.map((callee) => ({ caller, callee }))
  );
  const callsTo = Map.groupBy(calls, ({ callee }) => callee);
  for (const id of affected) {
    for (const { caller } of callsTo.get(id) ?? []) affected.add(caller);
  }
  return (member) =>
    "depends_on" in member && member.depends_on.macros.some((id) => affected.has(id));
}
