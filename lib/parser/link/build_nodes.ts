import { isRefable, type Resource } from "../../manifest/mod.ts";
import { attemptAll } from "../attempt_all.ts";
import type { Draft, ParsedFile } from "../parse_file.ts";
import { propertiesOfVersion } from "../properties/node_properties.ts";
import type { ParseSession } from "../session.ts";
import { buildNode } from "./build_node.ts";
import { buildTests, nodeTarget } from "./build_tests.ts";
import { outlineOf, type Part, partOf } from "./catalog.ts";
import type { Describer } from "./describer.ts";
import { gatherFunctions } from "./gather_functions.ts";
import { Inheritance } from "./inheritance.ts";
import { matchProperties, type Patch } from "./match_properties.ts";

/**
 * Returns a part for each node with the tests on it, and for the tests of entries without a node.
 */
export function buildNodes(
  session: ParseSession,
  describer: Describer,
  files: ParsedFile[],
): Part[] {
  const found: Draft[] = [];
  const patches: Patch[] = [];
  for (const { file, drafts: own, properties: said } of files) {
    for (const draft of own) found.push(draft);
    for (const properties of said?.nodes ?? []) patches.push({ file, properties });
  }
  const drafts = gatherFunctions(session, found, patches);
  const matches = matchProperties(session, drafts, patches);
  const inheritance = new Inheritance(session, drafts, patches, matches);

  const parts: Part[] = [];
  attemptAll(drafts, (draft) => {
    const match = matches.byDraft.get(draft);
    const said = inheritance.propertiesOf(draft, match);
    const inputs = [describer, said, match?.file, match?.version, match?.isRepeat];
    parts.push(session.tasks.memo("node", draft, inputs, (): Part => {
      const resources = buildNode(session, describer, draft, match, said);
      return { resources, outline: resources.map(outlineOf).join("\n") };
    }));
  });

  if (matches.orphans.length === 0) return parts;
  const keyOf = ({ package_name, name }: Pick<Resource, "package_name" | "name">) =>
    `${package_name}.${name}`;
  const refable = parts.map(({ resources }) => resources[0]).filter(isRefable);
  const byName = new Map(refable.map((node) => [keyOf(node), node]));
  for (const { file, properties, version } of matches.orphans) {
    const said = version ? propertiesOfVersion(properties, version) : properties;
    // The entry may only be under the wrong section, and then its tests still run.
    const attached = version ? undefined : byName.get(keyOf({ ...file, name: said.name }));
    const target = nodeTarget(file, said, version?.v, attached);
    const build = () => partOf(buildTests(session, describer, target, said));
    parts.push(
      session.tasks.memo("orphan", version ?? properties, [describer, file, attached], build),
    );
  }
  return parts;
}
