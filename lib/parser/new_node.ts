import { resolve } from "node:path";
import type { Source } from "../jinja/mod.ts";
import type { ManifestNode } from "../manifest/mod.ts";
import { looseChecksum, type ProjectFile } from "./files/project_file.ts";
import type { Origin } from "./origin.ts";
import type { ParseSession } from "./session.ts";

type NodeType = ManifestNode["resource_type"];
type NodeOf<Type extends NodeType> = Extract<ManifestNode, { resource_type: Type }>;

/** What tells one node of a file from the others. */
export interface NodeIdentity {
  name: string;
  path: string;
  fqn: string[];
  code: Source;
  origin?: Origin;
}

const NO_CALLS = {};
const NO_DOCS = { show: true, node_color: null };
const NO_CONTRACT = { enforced: false, alias_types: true, checksum: null };

/** Returns a node as its own code sees it at parse time: with only the project files' config. */
export function newNode<Type extends NodeType>(
  session: ParseSession,
  type: Type,
  file: ProjectFile,
  { name, path, fqn, code, origin }: NodeIdentity,
): NodeOf<Type> {
  const { database, schema } = session.settings;
  const node: Record<string, unknown> = {
    database,
    schema,
    name,
    resource_type: type,
    package_name: file.package_name,
    path,
    original_file_path: file.original_file_path,
    unique_id: `${type}.${file.package_name}.${name}`,
    fqn,
    alias: name,
    checksum: session.flags.dbt_version === "1.12" ? looseChecksum(file) : file.checksum,
    config: session.configs.resolve(type, fqn).config,
    tags: [],
    description: "",
    columns: {},
    meta: {},
    group: null,
    docs: NO_DOCS,
    patch_path: null,
    build_path: null,
    unrendered_config: {},
    config_call_dict: NO_CALLS,
    created_at: session.createdAt,
    relation_name: null,
    raw_code: code.text,
    doc_blocks: [],
    _origin: origin ?? { path: file.location },
  };
  const { line = 1, column = 1 } = code;
  if (line > 1 || column > 1) node._start = { line, column };
  if (type === "seed") {
    const { root = "" } = session.inputs.tree;
    node.root_path = resolve(root || "/", session.projects.get(file.package_name)!.root);
    node.depends_on = { macros: [] };
    return node as NodeOf<Type>;
  }
  node.language = /\.py$/i.test(file.path)
    ? "python"
    : /\.js$/i.test(file.path)
    ? "javascript"
    : "sql";
  if (type === "function" && session.flags.dbt_version === "1.12") node.overloads = [];
  node.refs =
    node.sources =
    node.metrics =
    node.functions =
      [];
  node.depends_on = { macros: [], nodes: [] };
  node.compiled_path = null;
  node.contract = NO_CONTRACT;
  return Object.assign(node, OWN_FIELDS[type]) as NodeOf<Type>;
}

const OWN_FIELDS: Partial<Record<NodeType, object>> = {
  model: {
    access: "protected",
    constraints: [],
    version: null,
    latest_version: null,
    deprecation_date: null,
    primary_key: [],
    time_spine: null,
  },
  operation: { index: null },
  // A function's property file must replace this.
  function: { returns: { data_type: "INVALID_TYPE", description: null }, arguments: [] },
};
