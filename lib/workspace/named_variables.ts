import { reportOf } from "../errors/mod.ts";
import type { Env } from "../files/mod.ts";
import type { Manifest } from "../manifest/mod.ts";
import { isGranted, mergeGrants, missingFrom, missingGrants } from "../permissions/mod.ts";

const CALL = /\benv_var\s*\(\s*(?:var\s*=\s*)?\\?["'](\w+)\\?["']\s*[,)]/g;

/** What nodes and macros have in common, as far as their templates go. */
interface Templated {
  raw_code?: string;
  macro_sql?: string;
  config?: { materialized?: string };
  test_metadata?: object;
  depends_on?: { macros?: string[]; nodes?: string[] };
}

/**
 * Returns the names that `env_var` is called with in these nodes or macros and in all that runs
 * with them. It reads text, so it also finds branches that will not run, and no computed name.
 */
export function variablesNamedBy(manifest: Manifest, ids: Iterable<string>): string[] {
  const find = (id: string): Templated | undefined =>
    manifest.nodes[id] ?? manifest.macros[id] ?? manifest.functions[id];
  const materializations = Object.keys(manifest.macros).filter((id) =>
    /\.materialization_/.test(id)
  );
  const hooks = Object.keys(manifest.nodes).filter((id) => id.startsWith("operation."));
  const pending = new Set([...ids, ...hooks]);
  const names = new Set<string>();
  for (const id of pending) {
    const { raw_code, macro_sql, config, test_metadata, depends_on } = find(id) ?? {};
    const text = `${raw_code ?? macro_sql} ${JSON.stringify([config, test_metadata])}`;
    if (text.includes("env_var")) {
      const code = text.split("{#").map((part, at) =>
        at ? part.slice(part.indexOf("#}") + 1) : part
      );
      for (const [, name] of code.join(" ").matchAll(CALL)) names.add(name);
    }
    const used = [
      ...depends_on?.macros ?? [],
      ...depends_on?.nodes?.filter((it) => find(it)?.config?.materialized === "ephemeral") ?? [],
      ...materializations.filter((it) => it.includes(`.materialization_${config?.materialized}_`)),
    ];
    for (const other of used) pending.add(other);
  }
  return [...names].sort();
}

/** Refuses to start work that would meet an ungranted variable half-way through. */
export function requireVariables(env: Env, manifest: Manifest, ids: Iterable<string>): void {
  if (isGranted("env")) return;
  const refusals = variablesNamedBy(manifest, ids).flatMap((name) => {
    try {
      env.get(name);
      return [];
    } catch (thrown) {
      return [missingFrom(reportOf(thrown))];
    }
  });
  if (refusals.length === 0) return;
  throw missingGrants(mergeGrants(...refusals), "to read variables that the selected nodes use");
}
