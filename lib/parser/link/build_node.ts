import { isRefable, type ManifestNode, type ModelNode, searchName } from "../../manifest/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import type { OwnConfig } from "../config/config_resolver.ts";
import { deepMerge } from "../config/merge_config.ts";
import type { Draft } from "../parse_file.ts";
import { columnInfos } from "../properties/columns.ts";
import { type NodeProperties, propertiesOfVersion } from "../properties/node_properties.ts";
import type { ParseSession } from "../session.ts";
import { buildTests, nodeTarget } from "./build_tests.ts";
import { checkNode } from "./check_node.ts";
import { configureNode } from "./configure_node.ts";
import { applyConstraints, primaryKeyOf } from "./constraints.ts";
import { asWritten, type Describer } from "./describer.ts";
import type { Match } from "./match_properties.ts";

/** Returns a node and then the tests on it. `said` is the match's entry with what it inherits. */
export function buildNode(
  session: ParseSession,
  describer: Describer,
  draft: Draft,
  match?: Match,
  said?: NodeProperties,
): ManifestNode[] {
  const node = { ...draft.node };
  const version = match?.version;
  const properties = said && version ? propertiesOfVersion(said, version) : said;
  if (node.resource_type === "model" && version) {
    node.name = said!.name;
    node.unique_id = `model.${node.package_name}.${node.name}.v${version.v}`;
    node.fqn = [...node.fqn.slice(0, -1), node.name, `v${version.v}`];
    node.version = version.v;
    node.latest_version = said!.latest_version!;
  }
  if (match) node.patch_path = `${match.file.package_name}://${match.file.original_file_path}`;

  return session.about(`${node.resource_type} ${searchName(node)}`, node._origin!, () => {
    configureNode(session, node, draft.capture, ownConfig(draft, properties), match?.file.location);
    if (draft.capture.isStatic && !properties?.config) showCallsAsWritten(node, draft);
    if (draft.capture.writtenConfig) node._written_calls = draft.capture.writtenConfig;
    if (properties) applyProperties(session, describer, node, properties);
    checkNode(session, node, properties);
    if (!properties || match?.isRepeat || !isRefable(node)) return [node];

    const file = match?.file ?? draft.file;
    // dbt attaches a test only to a node of the test's own package.
    const attached = file.package_name === node.package_name ? node : undefined;
    const target = nodeTarget(file, properties, version?.v, attached);
    const tests = buildTests(session, describer, target, properties);
    if (node.resource_type === "model" && node.config.enabled) {
      node.primary_key = primaryKeyOf(node, attached ? tests : []);
    }
    return [node, ...tests];
  });
}

function ownConfig({ node, calls, capture }: Draft, said?: NodeProperties): OwnConfig {
  const isPythonModel = node.resource_type === "model" && node.language === "python";
  let properties: DataRecord | undefined = said?.config;
  if (isPythonModel) properties = { materialized: "table", ...properties };
  if (!said?.writtenConfig && !capture.writtenConfig) return { properties, calls };
  const written = deepMerge(properties ?? {}, said?.writtenConfig ?? {});
  return { properties, calls, unrendered: { ...written, ...capture.writtenConfig ?? calls } };
}

/**
 * For a model that it has not rendered, dbt shows each key's last value, and `--state` compares
 * that.
 */
function showCallsAsWritten(node: ManifestNode, { capture, calls }: Draft): void {
  const grants = calls?.grants && { grants: calls.grants };
  node.unrendered_config = Object.assign(
    {},
    node.unrendered_config,
    ...capture.configCalls,
    grants,
  );
}

function applyProperties(
  session: ParseSession,
  describer: Describer,
  node: ManifestNode,
  properties: NodeProperties,
): void {
  const describe: Parameters<typeof columnInfos>[1] = node.config.enabled
    ? (description, origin) => describer.describe(node.package_name, description, origin)
    : asWritten;
  const { description, doc_blocks } = describe(properties.description, properties.origin);
  node.description = description;
  node.doc_blocks = doc_blocks;
  node.columns = columnInfos(properties.columns, describe);
  if (/^\d+$/.test(Object.keys(node.columns)[0])) {
    node._column_order = [...new Set(properties.columns.map(({ name }) => name))];
  }
  if (node.resource_type === "function") Object.assign(node, properties.signature);
  if (node.resource_type === "model") applyToModel(session, node, properties);
}

function applyToModel(session: ParseSession, node: ModelNode, properties: NodeProperties): void {
  const { deprecation_date: date, time_spine = null, strict } = properties;
  if (date !== undefined) session.tasks.read("zone:");
  node.deprecation_date = date === undefined ? null : withOffset(date);
  node.time_spine = time_spine;
  if (strict) node._strict = true;
  applyConstraints(session, node, properties);
}

/** Writes a moment as Python does. One without an offset is in the machine's time zone. */
function withOffset(text: string): string {
  const [, local, written] = /^(.{10}.*?)(Z|[-+]\d\d:?\d\d)?$/i.exec(text) ?? [text, text];
  const time = Temporal.PlainDateTime.from(local);
  const zone = written?.replace(/z/i, "UTC") ?? Temporal.Now.timeZoneId();
  const fractionalSecondDigits = time.millisecond || time.microsecond ? 6 : 0;
  return time.toString({ fractionalSecondDigits }) + time.toZonedDateTime(zone).offset;
}
