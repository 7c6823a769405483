import { SluiceError } from "../../errors/mod.ts";
import { hasJinja } from "../../jinja/mod.ts";
import { isEphemeral, isRefable, type ManifestNode, type NodeConfig } from "../../manifest/mod.ts";
import { type DataRecord, isRecord } from "../../python/mod.ts";
import { type Capture, withDependencies } from "../capture.ts";
import type { OwnConfig } from "../config/config_resolver.ts";
import { checkTypes } from "../macros/check_types.ts";
import type { ParseSession } from "../session.ts";

/**
 * Gives a new node its final config, and all that follows from that: tags, names, and what its
 * hooks depend on. `propertyFile` is where its hooks may be written besides its own file.
 */
export function configureNode(
  session: ParseSession,
  node: ManifestNode,
  capture: Capture,
  own: OwnConfig,
  propertyFile?: string,
): void {
  const resolved = session.configs.resolve(node.resource_type, node.fqn, own);
  const config = node.config = resolved.config as NodeConfig;
  node.unrendered_config = resolved.unrendered_config;
  if (own.calls) node.config_call_dict = own.calls;
  if (config.tags.length > 0) {
    // A node has the tags of its own file and folder before its property file is read.
    const { properties, calls } = own;
    const first = properties?.tags
      ? session.configs.resolve(node.resource_type, node.fqn, { calls }).config.tags as string[]
      : [];
    node.tags = [...new Set([...node.tags, ...first, ...config.tags])];
  }
  node.meta = config.meta;
  node.group = resolved.exact.group as string | null;
  if (isRecord(config.docs)) node.docs = config.docs;
  if (node.resource_type === "model") node.access = node.config.access;
  if (node.resource_type !== "seed" && node.resource_type !== "test") {
    node.contract = { ...config.contract, checksum: null };
  }
  nameNode(session, node, resolved.exact);
  const all = node.resource_type === "test"
    ? capture
    : withHooks(session, node, capture, propertyFile);

  if (node.resource_type !== "seed") {
    node.refs = all.refs;
    node.sources = all.sources;
    node.metrics = all.metrics;
    node.functions = all.functions;
    node.depends_on = { macros: all.macros, nodes: [] };
  } else if (all.refs.length + all.sources.length + all.metrics.length > 0) {
    throw new SluiceError("Parsing", "A seed's hooks cannot call ref(), source() or metric()", {
      hint: "A seed depends on no other node. Move the hook to a model.",
    });
  } else node.depends_on = { macros: all.macros };
}

function nameNode(session: ParseSession, node: ManifestNode, config: DataRecord): void {
  const { renderer, flags } = session;
  node.database = renderer.name("database", config.database as string | null, node);
  node.schema = renderer.name("schema", config.schema as string | null, node)!;
  if (node.schema === null) reportMissingSchema(session, node);
  node.alias = renderer.name("alias", config.alias as string | null, node)!;
  if (node.resource_type === "snapshot") {
    node.database = config.target_database as string || node.database;
    node.schema = config.target_schema as string || node.schema;
  }
  const hasRelation = node.resource_type === "test"
    ? node.config.store_failures || flags.store_failures
    : node.resource_type === "function"
    ? flags.dbt_version === "1.12"
    : isRefable(node) && !isEphemeral(node);
  node.relation_name = hasRelation ? session.relationName(node) : null;
}

function reportMissingSchema(session: ParseSession, { unique_id, _origin }: ManifestNode): void {
  const message = `generate_schema_name returns none for ${unique_id}`;
  const advice = "Make it return a name, such as target.schema.";
  if (session.flags.require_valid_schema_from_generate_schema_name) {
    throw session.error(_origin, message, advice);
  }
  if (session.flags.dbt_version === "1.11") return;
  session.warn("GenerateSchemaNameNullValueDeprecation", `${message}. ${advice}`, _origin);
}

function withHooks(
  session: ParseSession,
  node: ManifestNode,
  capture: Capture,
  propertyFile?: string,
): Capture {
  const config = node.config as NodeConfig;
  for (const { sql } of [...config["pre-hook"], ...config["post-hook"]]) {
    if (!hasJinja(sql)) continue;
    const projects = [node.package_name, session.rootName]
      .map((name) => session.projectFiles.get(name)!.location);
    const paths = [node._origin!.path, ...propertyFile ? [propertyFile] : [], ...projects];
    const source = session.sourceOf(sql, paths);
    checkTypes(session, node.package_name, () => source);
    capture = withDependencies(capture, session.renderer.capture(node, source));
  }
  return capture;
}
