import { type ErrorReport, SluiceError } from "../../errors/mod.ts";
import { normalizeSelectors } from "../../graph/mod.ts";
import {
  emptyManifest,
  type GraphMember,
  type Manifest,
  ManifestIndex,
  type ManifestMetadata,
  type Resource,
  searchName,
  SECTION_OF,
} from "../../manifest/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import { md5 } from "../hashes.ts";
import { below } from "../origin.ts";
import type { Draft, ParsedFile } from "../parse_file.ts";
import { propertiesOfVersion } from "../properties/node_properties.ts";
import { linkSemantic } from "../semantic/mod.ts";
import type { ParseSession } from "../session.ts";
import { buildEntries } from "./build_entries.ts";
import { buildNode } from "./build_node.ts";
import { buildSources } from "./build_sources.ts";
import { buildTests, nodeTarget } from "./build_tests.ts";
import { buildUnitTests } from "./build_unit_tests.ts";
import { checkManifest, clash, originOf } from "./check_manifest.ts";
import { describeMacros } from "./describe_macros.ts";
import { Describer } from "./describer.ts";
import { Inheritance } from "./inheritance.ts";
import { matchProperties, type Patch } from "./match_properties.ts";
import { type Dependent, resolveDependencies } from "./resolve_dependencies.ts";

const DEPENDENT_SECTIONS = [
  "nodes",
  "functions",
  "exposures",
  "semantic_models",
  "metrics",
] as const;

/**
 * Joins parsed files into a new manifest. It changes nothing that it is given, and resources whose
 * inputs are the same objects as in the previous link are the same objects too.
 */
export function link(session: ParseSession, files: ParsedFile[]): Manifest {
  const { tasks, flags, inputs: { projects } } = session;
  const manifest = emptyManifest(metadataOf(session));
  const add = (resource: Resource): void => addResource(session, manifest, resource);
  const described = files.filter(({ properties }) => properties);
  const describer = Describer.of(
    session,
    files.filter(({ docs }) => docs.length > 0),
    manifest.metadata,
  );
  manifest.docs = describer.docs;
  manifest.macros = describeMacros(session, describer, described);
  manifest.selectors = normalizeSelectors(projects.root.selectors as unknown as DataRecord[]);

  addNodes(session, describer, files, add);
  buildSources(session, describer, described).forEach(add);
  for (const file of described) {
    tasks.memo("entries", file, [describer], () => buildEntries(session, describer, file)).forEach(
      add,
    );
  }

  const names = new ManifestIndex(manifest);
  for (const name of DEPENDENT_SECTIONS) {
    const section: Record<string, GraphMember> = manifest[name];
    attemptAll(Object.values(section), (member) => {
      if (member.resource_type === "seed") return;
      section[member.unique_id] = resolveDependencies(session, names, member as Dependent);
    });
  }

  const index = new ManifestIndex(manifest);
  buildUnitTests(session, index, files).forEach(add);
  const warn = tasks.warn.bind(tasks);
  linkSemantic({
    manifest,
    index,
    projectFlag: (name) => flags[name as keyof typeof flags] === true,
    generateName: (component, custom, node) => session.renderer.name(component, custom, node),
    placeOf(id, keyPath = []) {
      const resource = index.resource(id);
      return resource && session.locate(below(originOf(resource), ...keyPath));
    },
    warn,
    deprecate: warn,
  });
  checkManifest(session, index);
  return manifest;
}

/** Does `work` for every item, and then throws one error with all that went wrong. */
export function attemptAll<Item>(items: readonly Item[], work: (item: Item) => void): void {
  const reports: ErrorReport[] = [];
  for (const item of items) {
    try {
      work(item);
    } catch (thrown) {
      if (!(thrown instanceof SluiceError)) throw thrown;
      // A fault in a macro or in dbt_project.yml fails every node that uses it in the same way.
      const { report } = thrown;
      const isSame = ({ message, hint }: ErrorReport) =>
        message === report.message && hint === report.hint;
      if (!reports.some(isSame) && reports.push(report) >= MAX_ERRORS) break;
    }
  }
  if (reports.length > 0) throw SluiceError.all(reports);
}

const MAX_ERRORS = 20;

function addNodes(
  session: ParseSession,
  describer: Describer,
  files: ParsedFile[],
  add: (resource: Resource) => void,
): void {
  const drafts: Draft[] = [];
  const patches: Patch[] = [];
  for (const { file, drafts: own, properties: said } of files) {
    for (const draft of own) drafts.push(draft);
    if (said) { for (const properties of said.nodes) patches.push({ file, properties }); }
  }
  const matches = matchProperties(session, drafts, patches);
  const inheritance = new Inheritance(session, drafts, patches, matches);

  const tests: Resource[] = [];
  attemptAll(drafts, (draft) => {
    const match = matches.byDraft.get(draft);
    const said = inheritance.propertiesOf(draft);
    const inputs = [describer, said, match?.file, match?.version, match?.isRepeat];
    const build = () => buildNode(session, describer, draft, match, said);
    const built = session.tasks.memo("node", draft, inputs, build);
    add(built.node);
    for (const test of built.tests) tests.push(test);
  });
  for (const { file, properties, version } of matches.orphans) {
    const said = version ? propertiesOfVersion(properties, version) : properties;
    const build = () => buildTests(session, describer, nodeTarget(file, said, version?.v), said);
    tests.push(...session.tasks.memo("orphan", version ?? properties, [describer, file], build));
  }
  attemptAll(tests, add);
}

function addResource(session: ParseSession, manifest: Manifest, resource: Resource): void {
  const { unique_id: id, resource_type: type } = resource;
  if (type !== "group" && "config" in resource && !resource.config.enabled) {
    (manifest.disabled[id] ??= []).push(resource as GraphMember);
    return;
  }
  const section: Record<string, Resource> = manifest[SECTION_OF[type]];
  const other = section[id];
  if (other) {
    const message = `Package "${resource.package_name}" has two of ${type.replace("_", " ")} ` +
      `"${searchName(resource)}"`;
    const advice = "test_metadata" in resource ? 'Remove one, or give it a "name".' : "Rename one.";
    throw clash(session, message, [other, resource], advice);
  }
  section[id] = resource;
}

function metadataOf({ rootName, quoting, settings }: ParseSession): ManifestMetadata {
  return {
    project_name: rootName,
    project_id: md5(rootName),
    adapter_type: settings.dialect.type,
    quoting: { ...quoting, column: null },
    _own_package_first: settings.flags.require_ref_searches_node_package_before_root,
  };
}
