import { didYouMean, formatPlace, SluiceError } from "../../errors/mod.ts";
import {
  type GraphMember,
  graphMembers,
  isRefable,
  type ManifestIndex,
  type ManifestNode,
  type ModelNode,
  type Resource,
  searchName,
  subjectOf,
} from "../../manifest/mod.ts";
import { CONFIG_KINDS } from "../config/config_kinds.ts";
import type { Origin } from "../origin.ts";
import type { ParseSession } from "../session.ts";
import { isMicrobatch, runsInBatches } from "./check_node.ts";

/** The type of resource that each section of dbt_project.yml configures. */
const CONFIGURED_TYPES = {
  model: "model",
  seed: "seed",
  snapshot: "snapshot",
  source: "source",
  test: "test",
  unit_test: "unit_test",
  metrics: "metric",
  semantic_models: "semantic_model",
  saved_queries: "saved_query",
  exposure: "exposure",
  function: "function",
} as const;

/** Checks what only the whole manifest can show. */
export function checkManifest(session: ParseSession, index: ManifestIndex): void {
  const nodes = Object.values(index.manifest.nodes);
  const members = graphMembers(index.manifest);
  checkGroups(session, index, members);
  checkNames(session, nodes);
  checkRelations(session, nodes);
  warnOfDeprecatedModels(session, nodes);
  for (const node of nodes) {
    if (isMicrobatch(node)) checkMicrobatch(session, index, node as ModelNode);
  }
  warnOfUnusedConfig(session, members, Object.values(index.manifest.disabled).flat());
}

export function originOf(resource: Resource): Origin {
  return (resource as { _origin?: Origin })._origin ?? { path: resource.original_file_path };
}

/** Builds the error for two resources that cannot both exist. */
export function clash(
  session: ParseSession,
  message: string,
  [first, second]: [Resource, Resource],
  advice: string,
): SluiceError {
  const hint = `The other is at ${formatPlace(session.locate(originOf(first)))}. ${advice}`;
  return new SluiceError("Compilation", message, { place: session.locate(originOf(second)), hint });
}

function checkGroups(session: ParseSession, index: ManifestIndex, members: GraphMember[]): void {
  const names = new Set(Object.values(index.manifest.groups).map(({ name }) => name));
  for (const member of members) {
    if (!("group" in member) || !member.group || names.has(member.group)) continue;
    const hint = didYouMean(member.group, names) ?? 'Declare it under "groups" in a property file.';
    throw session.error(originOf(member), `There is no group "${member.group}"`, hint)
      .within({ subject: subjectOf(member) });
  }
}

function checkNames(session: ParseSession, nodes: ManifestNode[]): void {
  const { flags } = session;
  const seen = new Map<string, ManifestNode[]>();
  for (const node of nodes) {
    if (node.name.includes(" ")) {
      const message = `The name "${node.name}" holds a space`;
      if (flags.require_resource_names_without_spaces) {
        throw session.error(originOf(node), message, "Rename it, and give it an alias if need be.");
      }
      session.warn("ResourceNamesWithSpacesDeprecation", message, originOf(node));
    }
    if (!isRefable(node)) continue;
    const namesakes = seen.get(node.name);
    if (!namesakes) seen.set(node.name, [node]);
    const other = namesakes?.find((each) => each.package_name === node.package_name);
    namesakes?.push(node);
    const versioned = [other, node].filter((each) => each && searchName(each) !== each.name).length;
    if (!other || versioned === 2) continue;
    const message = `${other.unique_id} and ${node.unique_id} have the same name`;
    if (versioned === 1 || flags.require_unique_project_resource_names) {
      throw clash(session, message, [other, node], "Rename one.");
    }
    session.warn("DuplicateNameDistinctNodeTypesDeprecation", message, originOf(node));
  }
}

function checkRelations(session: ParseSession, nodes: ManifestNode[]): void {
  const builders = new Map<string, ManifestNode>();
  for (const node of nodes) {
    const relation = node.relation_name ?? (isRefable(node) ? session.relationName(node) : null);
    if (relation === null) continue;
    const other = builders.get(relation);
    if (other) {
      const message = `${other.unique_id} and ${node.unique_id} would both be built as ${relation}`;
      throw clash(session, message, [other, node], "Give one another alias or schema.");
    }
    builders.set(relation, node);
  }
}

function warnOfDeprecatedModels(session: ParseSession, nodes: ManifestNode[]): void {
  const models = nodes.filter((node) => node.resource_type === "model");
  const retiring = new Map(models.filter((m) => m.deprecation_date).map((m) => [m.unique_id, m]));
  if (retiring.size === 0) return;
  const isPast = (model: ModelNode) =>
    Date.parse(model.deprecation_date!) < session.settings.startedAt;
  for (const model of [...retiring.values()].filter(isPast)) {
    const message = `Model "${searchName(model)}" was deprecated on ${model.deprecation_date}. ` +
      "Disable or remove it";
    session.warn("DeprecatedModel", message, originOf(model));
  }
  for (const child of models) {
    for (const parent of child.depends_on.nodes.flatMap((id) => retiring.get(id) ?? [])) {
      const past = isPast(parent);
      const newer = `${parent.version}` === `${parent.latest_version}`
        ? ""
        : `. Its latest version is ${parent.latest_version}`;
      const message = `Model "${child.name}" uses "${searchName(parent)}", which ` +
        `${past ? "was" : "will be"} deprecated on ${parent.deprecation_date}${newer}`;
      const name = past ? "DeprecatedReference" : "UpcomingReferenceDeprecation";
      session.warn(name, message, originOf(child));
    }
  }
}

function checkMicrobatch(session: ParseSession, index: ManifestIndex, node: ModelNode): void {
  if (!runsInBatches(session, node)) {
    const message =
      "The project's own microbatch strategy runs once, not in batches. Set the flag " +
      "require_batched_execution_for_custom_microbatch_strategy";
    return session.warn("MicrobatchMacroOutsideOfBatchesDeprecation", message);
  }
  const { dialect } = session.settings;
  if (node.config.concurrent_batches === true && !dialect.concurrentBatches) {
    const message =
      `Model "${node.name}" asks for concurrent batches, which ${dialect.type} cannot run`;
    session.warn("InvalidConcurrentBatchesConfig", message, originOf(node));
  }
  const timed = node.depends_on.nodes.map((id) => index.resource(id) as GraphMember)
    .filter((input) => input.config.event_time);
  const wrong = timed.find((input) => typeof input.config.event_time !== "string");
  if (wrong) throw session.error(originOf(wrong), '"event_time" must be the name of a column');
  if (timed.length > 0) return;
  const message = `No input of microbatch model "${node.name}" has an event_time, so each batch ` +
    "reads all their rows";
  session.warn("MicrobatchModelNoEventTimeInputs", message, originOf(node));
}

function warnOfUnusedConfig(
  session: ParseSession,
  members: GraphMember[],
  disabled: GraphMember[],
): void {
  const byType = Map.groupBy(members, (member) => member.resource_type);
  const { location: path } = session.projectFiles.get(session.rootName)!;
  const unused = Object.entries(CONFIGURED_TYPES).flatMap(([kind, type]) => {
    const { section } = CONFIG_KINDS[kind as keyof typeof CONFIGURED_TYPES];
    const users = [...byType.get(type) ?? [], ...disabled].map(({ fqn }) => fqn);
    return session.configs.tree(session.rootName, section).unusedBy(users)
      .map((level) => [section, ...level.path]);
  });
  if (unused.length === 0) return;
  const lines = unused.map((keys) => `\n- ${keys.join(".")}`).join("");
  const message = `These paths in dbt_project.yml apply to no resource:${lines}`;
  session.warn("UnusedResourceConfigPath", message, { path, keyPath: unused[0] });
}
