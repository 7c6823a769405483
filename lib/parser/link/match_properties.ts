import { didYouMean, formatPlace } from "../../errors/mod.ts";
import { isRefable } from "../../manifest/mod.ts";
import type { ProjectFile } from "../files/project_file.ts";
import type { Draft } from "../parse_file.ts";
import {
  type ModelVersion,
  NODE_SECTIONS,
  type NodeProperties,
} from "../properties/node_properties.ts";
import type { ParseSession } from "../session.ts";
import { definedTwice } from "./add_resource.ts";

/** An entry of a property file. */
export interface Patch {
  file: ProjectFile;
  properties: NodeProperties;
}

/** The entry that describes a node, and which of its versions the node is. */
export interface Match extends Patch {
  version?: ModelVersion;
  /** Several disabled nodes can share an entry. Only the first of them gets its tests. */
  isRepeat?: boolean;
}

export interface Matches {
  byDraft: Map<Draft, Match>;
  /** The entries that describe no node. Their tests are still listed, as disabled. */
  orphans: Match[];
}

/** Looking for a similar name takes a pass over all nodes. */
const MAX_HINTS = 20;

/** Finds the node that each entry describes. */
export function matchProperties(session: ParseSession, drafts: Draft[], patches: Patch[]): Matches {
  const byName = Map.groupBy(drafts, (draft) => draft.node.name);
  const matches: Matches = { byDraft: new Map(), orphans: [] };
  const parents = new Set(patches.flatMap(({ properties }) => properties.extends ?? []));

  const assign = (match: Match, name: string, found: Draft[]): void => {
    const { section, origin, config } = match.properties;
    if (found.length === 0) {
      // An entry without a model may exist only to be extended.
      if (section === "models" && !match.version && parents.has(name)) return;
      warnOfOrphan(session, match, name, byName, matches.orphans.length < MAX_HINTS);
      matches.orphans.push(match);
    } else if (found.length > 1 && config?.enabled) {
      const message =
        `${found.length} disabled nodes are called "${name}", so this cannot enable one`;
      throw session.error(origin, message, "Enable it in dbt_project.yml or in its own file.");
    }
    for (const [at, draft] of found.entries()) {
      const earlier = matches.byDraft.get(draft);
      if (earlier) {
        const other = formatPlace(session.locate(earlier.properties.origin));
        const message = `Two entries describe the ${draft.node.resource_type} "${name}"`;
        throw session.error(origin, message, `The other is at ${other}. Merge them into one.`);
      }
      matches.byDraft.set(draft, at === 0 ? match : { ...match, isRepeat: true });
    }
  };

  for (const patch of patches) {
    const { name, versions, latest_version } = patch.properties;
    if (!versions) assign(patch, name, choose(session, patch, byName.get(name), true));
    for (const version of versions ?? []) {
      const fileName = version.defined_in ?? `${name}_v${version.v}`;
      let found = choose(session, patch, byName.get(fileName), false);
      if (found.length === 0 && `${version.v}` === `${latest_version}`) {
        found = choose(session, patch, byName.get(name), false);
      }
      assign({ ...patch, version }, fileName, found.slice(0, 1));
    }
  }
  return matches;
}

/**
 * An enabled node of the entry's own package comes first, then another package's, then disabled
 * ones.
 */
function choose(
  session: ParseSession,
  { file, properties: { section, name, origin } }: Patch,
  namesakes: Draft[] = [],
  inAnyPackage: boolean,
): Draft[] {
  const drafts = namesakes.filter(({ node }) => node.resource_type === NODE_SECTIONS[section]);
  const own = drafts.filter(({ node }) => node.package_name === file.package_name);
  const [enabled, twin] = own.filter((draft) => draft.enabled);
  // The entry could disable one of them, and the other would then be built without a word.
  if (twin) throw definedTwice(session, enabled.node, twin.node);
  if (enabled) return [enabled];
  const others = inAnyPackage && section !== "data_tests" ? drafts.filter((d) => d.enabled) : [];
  if (others.length < 2) return others.length === 1 ? others : own;
  const ids = others.map(({ node }) => node.unique_id).join(", ");
  throw session.error(origin, `More than one package has "${name}": ${ids}`);
}

function warnOfOrphan(
  session: ParseSession,
  { properties: { section, origin } }: Match,
  name: string,
  byName: Map<string, Draft[]>,
  suggests: boolean,
): void {
  const type = NODE_SECTIONS[section];
  const other = byName.get(name)?.find(({ node }) => isRefable(node))?.node.resource_type;
  if (other && other !== type && ["model", "seed", "snapshot"].includes(type)) {
    const message =
      `"${name}" is a ${other}, but is listed under "${section}". Move it to "${other}s"`;
    return session.warn("WrongResourceSchemaFile", message, origin);
  }
  const ofType = () =>
    byName.keys().filter((each) => byName.get(each)![0].node.resource_type === type);
  const hint = suggests && didYouMean(name, ofType());
  const message = `There is no ${type} "${name}" for this entry${hint ? `. ${hint}` : ""}`;
  session.warn("NoNodeForYamlKey", message, origin);
}
