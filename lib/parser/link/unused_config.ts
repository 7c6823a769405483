import type { ConfigSection } from "../../config/mod.ts";
import type { GraphMember, Manifest } from "../../manifest/mod.ts";
import type { ParseSession } from "../session.ts";

type Sections = Partial<Record<GraphMember["resource_type"], ConfigSection>>;

/** Unit tests are built after everything else, and are looked at on their own. */
const SECTIONS: Sections = {
  model: "models",
  seed: "seeds",
  snapshot: "snapshots",
  source: "sources",
  test: "data_tests",
  metric: "metrics",
  semantic_model: "semantic_models",
  saved_query: "saved_queries",
  exposure: "exposures",
  function: "functions",
};

/** Returns the paths in the root dbt_project.yml whose config applies to nothing. */
export function unusedConfigPaths(
  session: ParseSession,
  members: GraphMember[],
  disabled: Manifest["disabled"],
  sections: Sections = SECTIONS,
): string[][] {
  const byType = Map.groupBy(members, (member): string => member.resource_type);
  const excused = Object.values(disabled).flat();
  return Object.entries(sections).flatMap(([type, section]) => {
    const users = [...byType.get(type) ?? [], ...excused].map(({ fqn }) => fqn);
    return session.configs.tree(session.rootName, section).unusedBy(users)
      .map((level) => [section, ...level.path]);
  });
}

export function warnOfUnusedConfig(
  session: ParseSession,
  manifest: Manifest,
  known: string[][],
): void {
  const unitTests = Object.values(manifest.unit_tests);
  const unused = known.concat(
    unusedConfigPaths(session, unitTests, manifest.disabled, { unit_test: "unit_tests" }),
  );
  if (unused.length === 0) return;
  const { location: path } = session.projectFiles.get(session.rootName)!;
  const lines = unused.map((keys) => `\n- ${keys.join(".")}`).join("");
  const message = `These paths in dbt_project.yml apply to no resource:${lines}`;
  session.warn("UnusedResourceConfigPath", message, { path, keyPath: unused[0] });
}
