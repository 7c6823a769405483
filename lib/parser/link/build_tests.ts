import { quoteIdentifier } from "../../adapters/mod.ts";
import { parseTemplate } from "../../jinja/mod.ts";
import type { GenericTestNode, RefableNode, Version } from "../../manifest/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import { type Capture, emptyCapture } from "../capture.ts";
import { asList, mergeCalls } from "../config/merge_config.ts";
import { type ProjectFile, testFqnPrefix } from "../files/project_file.ts";
import { newNode } from "../new_node.ts";
import type { ColumnProperties } from "../properties/columns.ts";
import type { NodeProperties } from "../properties/node_properties.ts";
import type { TestSpec } from "../properties/test_spec.ts";
import type { ParseSession } from "../session.ts";
import { captureTest } from "./test_capture.ts";
import { writtenConfig } from "../sql/written_config.ts";
import { configureNode } from "./configure_node.ts";
import { asWritten, type Describer } from "./describer.ts";
import { generatedName, testCode, testHash } from "./test_identity.ts";

/** What generic tests are tests of. */
export interface TestTarget {
  /** The file that the tests count as being in. */
  file: ProjectFile;
  /** The target's part of a generated name. */
  label: string;
  /** The `ref(…)` or `source(…)` that finds it, and what that call depends on. */
  call: string;
  capture: Capture;
  fileKey: string;
  quoteColumns?: boolean;
  tags?: string[];
  attached?: RefableNode;
}

const NO_CHECKSUM = { name: "none", checksum: "" } as const;

export function nodeTarget(
  file: ProjectFile,
  { section, name, quote_columns }: NodeProperties,
  version?: Version,
  attached?: RefableNode,
): TestTarget {
  return {
    file,
    label: version ? `${name}_v${version}` : name,
    call: version ? `ref('${name}', version='${version}')` : `ref('${name}')`,
    capture: { ...emptyCapture(), refs: [{ name, package: null, version: version ?? null }] },
    fileKey: `${section}.${name}`,
    quoteColumns: quote_columns,
    attached,
  };
}

export function buildTests(
  session: ParseSession,
  describer: Describer,
  target: TestTarget,
  { columns = [], tests = [] }: { columns?: ColumnProperties[]; tests?: TestSpec[] },
): GenericTestNode[] {
  const built: GenericTestNode[] = [];
  const add = (spec: TestSpec, column?: ColumnProperties): void => {
    const build = () => buildTest(session, describer, target, spec, column);
    built.push(session.about(`test ${spec.name} of ${target.label}`, spec.origin, build));
  };
  for (const column of columns) for (const spec of column.tests ?? []) add(spec, column);
  for (const spec of tests) add(spec);
  return built;
}

function buildTest(
  session: ParseSession,
  describer: Describer,
  target: TestTarget,
  spec: TestSpec,
  column?: ColumnProperties,
): GenericTestNode {
  const { file, attached } = target;
  const { namespace = null, origin } = spec;
  const columnName = column && (column.quote ?? target.quoteColumns)
    ? quoteIdentifier(column.name, session.settings.dialect.quoteCharacter)
    : column?.name ?? null;
  const kwargs: DataRecord = { ...spec.kwargs, model: `{{ get_where_subquery(${target.call}) }}` };
  if (column && kwargs.column_name === column.name) kwargs.column_name = columnName;

  const kind = target.capture.sources.length > 0 ? `source_${spec.name}` : spec.name;
  const { full: name, short } = spec.customName === undefined
    ? generatedName(`${namespace ? `${namespace}_` : ""}${kind}_${target.label}`, kwargs)
    : { full: spec.customName, short: spec.customName };
  const config = short === name
    ? spec.config
    : { ...spec.config, alias: spec.config?.alias ?? short };
  const code = {
    path: "",
    text: testCode(`${namespace ? `${namespace}.` : ""}test_${spec.name}`, config),
  };
  const fqn = [...testFqnPrefix(file), name];

  const node = newNode(session, "test", file, {
    name,
    path: `${short}.sql`,
    fqn,
    code,
    origin,
  }) as GenericTestNode;
  node.column_name = columnName;
  node.file_key_name = target.fileKey;
  node.attached_node = null;
  node.test_metadata = { name: spec.name, kwargs, namespace };
  node.unique_id += `.${testHash(name, node.test_metadata)}`;
  node.checksum = NO_CHECKSUM;
  if (target.tags || column?.tags || config?.tags) {
    const tags = [...target.tags ?? [], ...column?.tags ?? [], ...asList(config?.tags ?? null)];
    node.tags = [...new Set(tags as string[])].sort();
  }

  const capture = captureTest(session, node, target.capture, config);
  const calls = mergeCalls([...config ? [config] : [], ...capture.configCalls]);
  const showsSyntax = session.flags.state_modified_compare_more_unrendered_values &&
    capture.configCalls.length > 0;
  const unrendered = showsSyntax ? writtenConfig(parseTemplate(code), session.flags) : undefined;
  configureNode(session, node, capture, { calls, unrendered });
  if (attached) {
    node.attached_node = attached.unique_id;
    node.group = attached.group;
  }
  if (spec.description === undefined) return node;
  const described = node.config.enabled
    ? describer.describe(file.package_name, spec.description, origin)
    : asWritten(spec.description);
  return Object.assign(node, described);
}
