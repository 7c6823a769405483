import type { NodeInfo } from "./event.ts";

/** The fields of a manifest resource that events report. */
export interface DescribedNode {
  unique_id: string;
  name: string;
  path: string;
  resource_type: string;
  config?: object | null;
  meta?: object | null;
  database?: string | null;
  schema?: string | null;
  alias?: string | null;
  relation_name?: string | null;
  checksum?: { checksum: string } | string | null;
}

/** Describes a node for an event. Times are milliseconds since the epoch. */
export function nodeInfo(
  node: DescribedNode,
  status: string,
  startedAt?: number,
  finishedAt?: number,
): NodeInfo {
  const config: { materialized?: string } = node.config ?? {};
  return {
    unique_id: node.unique_id,
    node_name: node.name,
    node_path: node.path,
    resource_type: node.resource_type,
    materialized: config.materialized ?? "",
    node_status: status,
    node_started_at: timestamp(startedAt),
    node_finished_at: timestamp(finishedAt),
    meta: { ...node.meta },
    node_relation: {
      database: node.database ?? "",
      schema: node.schema ?? "",
      alias: node.alias ?? "",
      relation_name: node.relation_name ?? "",
    },
    node_checksum: (typeof node.checksum === "object" ? node.checksum?.checksum : node.checksum) ??
      "",
  };
}

// Clients parse these with a format that has microseconds and no zone.
function timestamp(time: number | undefined): string {
  return time === undefined ? "" : `${new Date(time).toISOString().slice(0, -1)}000`;
}
