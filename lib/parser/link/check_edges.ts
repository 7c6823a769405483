import {
  type GraphMember,
  type Manifest,
  type ManifestIndex,
  type ModelNode,
  searchName,
} from "../../manifest/mod.ts";
import type { ParseSession } from "../session.ts";
import { originOf } from "./add_resource.ts";
import { runsInBatches } from "./check_node.ts";

/** Warns of the models with these ids whose date has passed, and of each model that uses one. */
export function warnOfDeprecatedModels(
  session: ParseSession,
  { nodes }: Manifest,
  ids: string[],
): void {
  if (ids.length === 0) return;
  const models = Object.values(nodes).filter((node) => node.resource_type === "model");
  const retiring = new Map(ids.map((id) => [id, nodes[id] as ModelNode]));
  for (const model of retiring.values()) session.tasks.read(`past:${model.deprecation_date}`);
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

export function checkMicrobatch(session: ParseSession, index: ManifestIndex, id: string): void {
  const node = index.manifest.nodes[id] as ModelNode;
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
