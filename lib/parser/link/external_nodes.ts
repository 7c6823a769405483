import type { ModelConfig, ModelNode } from "../../manifest/mod.ts";
import { configKinds } from "../config/config_kinds.ts";
import { textFile } from "../files/project_file.ts";
import { newNode } from "../new_node.ts";
import type { ParseSession } from "../session.ts";
import type { UpstreamNode } from "../upstream.ts";
import { isEnabled } from "./add_resource.ts";
import { type Part, partOf } from "./catalog.ts";

/**
 * Returns the nodes of other projects. As in dbt, each is a model without a file, and gives way to
 * a node of an installed package that has its id, even a disabled one.
 */
export function externalParts(session: ParseSession, parts: readonly Part[]): Part[] {
  const { upstream } = session.inputs;
  if (!upstream?.nodes.length) return [];
  const own = new Map(parts.flatMap(({ resources }) => resources.map((it) => [it.unique_id, it])));
  const nodes = upstream.nodes.filter(({ unique_id: id }) => !own.has(id));
  const ids = new Set(nodes.map(({ unique_id: id }) => id));
  const exists = (id: string): boolean => ids.has(id) || own.has(id) && isEnabled(own.get(id)!);
  const parents = nodes.map((node) => node.parents.filter(exists));
  return [
    session.tasks.memo(
      "external",
      session,
      [...nodes, ...parents.map(String)],
      () => partOf(nodes.map((node, at) => externalNode(session, node, parents[at]))),
    ),
  ];
}

function externalNode(session: ParseSession, node: UpstreamNode, parents: string[]): ModelNode {
  const { event_time, parents: _, origin, ...known } = node;
  const { name, package_name, version, alias, schema, database } = known;
  const file = textFile(
    { kind: "model", package_name, location: origin.path, original_file_path: "", path: "" },
    "",
  );
  const identity = { name, path: "", fqn: [session.rootName, name], code: file.source, origin };
  return {
    ...newNode(session, "model", file, identity),
    ...known,
    fqn: [package_name, name, ...version === null ? [] : [`v${version}`]],
    // This project's settings for models do not reach it.
    config: {
      ...configKinds(session.inputs.projects.root.config_flags).model.defaults,
      event_time,
    } as ModelConfig,
    unrendered_config: { alias, schema, ...database && { database } },
    depends_on: { macros: [], nodes: parents },
  };
}
