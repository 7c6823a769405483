import type { ModelNode, Origin } from "../manifest/mod.ts";

/** What this project knows of a model, seed or snapshot that another project builds. */
export type UpstreamNode =
  & Pick<
    ModelNode,
    | "unique_id"
    | "name"
    | "package_name"
    | "database"
    | "schema"
    | "alias"
    | "relation_name"
    | "checksum"
    | "description"
    | "columns"
    | "group"
    | "access"
    | "version"
    | "latest_version"
    | "deprecation_date"
  >
  & { event_time: string | null; parents: string[]; origin: Origin };

/** The other projects that this one reads from. */
export interface Upstream {
  nodes: UpstreamNode[];
  /** The names of those whose manifests were read. */
  projects: string[];
  /** For each that is listed but was not read, what to do about that. */
  unread: Record<string, string>;
  /** The paths in the tree on which all this depends, whether or not they exist. */
  files: string[];
  /** The `host:port` of each server that was asked. */
  hosts: string[];
}
