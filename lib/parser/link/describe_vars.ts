import { SECRET_PREFIX, varsInScope } from "../../config/mod.ts";
import { hasJinja } from "../../jinja/mod.ts";
import type { ManifestMetadata, VarDigests } from "../../manifest/mod.ts";
import { digest } from "../hashes.ts";
import type { ParseSession } from "../session.ts";

/** Returns what `state:modified.vars` needs of the vars. A secret leaves not even a digest. */
export function describeVars(
  { settings: { projects, cliVars } }: ParseSession,
): Pick<ManifestMetadata, "_var_digests" | "_var_templates"> {
  const templates = new Map<string, Set<string>>();
  const digestsIn = (packageName: string): Map<string, string> => {
    const digests = new Map<string, string>();
    for (const [name, value] of Object.entries(varsInScope(projects, packageName, cliVars))) {
      if (name.startsWith(SECRET_PREFIX)) continue;
      digests.set(name, digest(value));
      if (typeof value !== "string" || !hasJinja(value)) continue;
      templates.getOrInsert(name, new Set()).add(value);
    }
    return digests;
  };
  const ofRoot = digestsIn(projects.root.name);
  const all: VarDigests = ofRoot.size > 0 ? { "": Object.fromEntries(ofRoot) } : {};
  for (const { name: packageName } of projects.packages) {
    const own = digestsIn(packageName);
    const other = [...ofRoot.keys(), ...own.keys()].filter((it) => own.get(it) !== ofRoot.get(it));
    if (other.length === 0) continue;
    all[packageName] = Object.fromEntries(other.map((name) => [name, own.get(name) ?? ""]));
  }
  if (Object.keys(all).length === 0) return {};
  const texts = Array.from(templates, ([name, values]) => [name, [...values]]);
  return { _var_digests: all, _var_templates: Object.fromEntries(texts) };
}
