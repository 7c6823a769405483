import { type GraphMember, isEphemeral, isRefable, searchName } from "../../manifest/mod.ts";
import {
  type Data,
  type DataRecord,
  Dict,
  entriesOf,
  PyFunction,
  strEnum,
  toValue,
  type Value,
} from "../../python/mod.ts";
import { type Convert, DataObject, instances, recordOf, type Shape } from "./data_object.ts";
import { lowerCaseMembers, members } from "./enums.ts";
import { publicFields } from "./public_fields.ts";
import { FRESHNESS, settingsOf } from "./settings_object.ts";

type Properties = NonNullable<Shape["properties"]>;

const NODE_TYPE = strEnum("NodeType", { unit_test: "Unit", doc: "Documentation" });

const CLASS_NAMES: Readonly<Record<string, string>> = {
  operation: "HookNode",
  source: "SourceDefinition",
  unit_test: "UnitTestNode",
};

const CONSTRAINT = { parts: { type: lowerCaseMembers("ConstraintType") } };

const COLUMN = instances("ColumnInfo", {
  parts: {
    constraints: instances("ColumnLevelConstraint", CONSTRAINT),
    config: settingsOf("column", "ColumnConfig"),
  },
});

const PARTS: Readonly<Record<string, Convert>> = {
  resource_type: (type) => NODE_TYPE(type as string),
  access: members("AccessType"),
  maturity: members("MaturityType"),
  checksum: instances("FileHash"),
  depends_on: instances("DependsOn"),
  docs: instances("Docs"),
  contract: instances("Contract"),
  constraints: instances("ModelLevelConstraint", CONSTRAINT),
  columns: (columns) => new Dict(entriesOf(columns)?.map(([name, it]) => [`${name}`, COLUMN(it)])),
  refs: instances("RefArgs", {
    properties: {
      positional_args: ({ package: from, name }) => toValue(from ? [from, name] : [name]),
      keyword_args: ({ version }) => toValue(version ? { version } : {}),
    },
  }),
  extra_ctes: instances("InjectedCTE"),
  test_metadata: instances("TestMetadata"),
  arguments: instances("FunctionArgument"),
  returns: instances("FunctionReturns"),
  owner: instances("Owner"),
  quoting: instances("Quoting"),
  freshness: FRESHNESS,
  defer_relation: instances("DeferRelation"),
  batch: instances("BatchContext"),
};

const EXPORT: Shape = {
  className: "Export",
  parts: {
    config: instances("ExportConfig", {
      parts: { export_as: members("ExportDestinationType") },
    }),
  },
};

const asMember = (fields: DataRecord): GraphMember => fields as unknown as GraphMember;
const partOf = (data: Data | undefined, key: string): Data => recordOf(data ?? null)?.[key] ?? null;
const constant = (name: string, value: Value): Value => new PyFunction(name, () => value);

const OF_ALL: Properties = {
  file_id: ({ package_name, original_file_path }) => `${package_name}://${original_file_path}`,
  search_name: (fields) => searchName(asMember(fields)),
  is_refable: (fields) => isRefable(asMember(fields)),
  is_relational: (fields) => isRefable(asMember(fields)),
  is_ephemeral_model: (fields) => isEphemeral(asMember(fields)),
  is_ephemeral: ({ config }) => partOf(config, "materialized") === "ephemeral",
  is_versioned: ({ resource_type, version }) => resource_type === "model" && version !== null,
  // Under --store-failures, a test that leaves the choice open has been given a relation.
  should_store_failures: ({ resource_type, config, relation_name }) =>
    resource_type === "test" && Boolean(partOf(config, "store_failures") ?? relation_name),
  get_materialization: ({ config }) =>
    constant("get_materialization", toValue(partOf(config, "materialized"))),
  depends_on_nodes: ({ depends_on }) => toValue(partOf(depends_on, "nodes") ?? []),
  depends_on_macros: ({ depends_on }) => toValue(partOf(depends_on, "macros") ?? []),
  group: () => null,
  quoting_dict: ({ quoting }) =>
    toValue(Object.fromEntries(entriesOf(quoting)?.filter(([, flag]) => flag !== null) ?? [])),
  node_info: (fields) =>
    toValue({
      node_path: fields.path,
      node_name: fields.name,
      unique_id: fields.unique_id,
      resource_type: fields.resource_type,
      materialized: partOf(fields.config, "materialized"),
      node_status: "None",
      node_started_at: null,
      node_finished_at: null,
      meta: fields.meta ?? {},
      node_relation: Object.fromEntries(
        ["database", "schema", "alias", "relation_name"].map((key) => [key, fields[key] ?? null]),
      ),
      node_checksum: partOf(fields.checksum, "checksum"),
    }),
};

const OF_NODES: Properties = {
  identifier: ({ alias }) => toValue(alias),
  is_external_node: () => false,
  empty: ({ resource_type, raw_code }) => resource_type !== "seed" && `${raw_code}`.trim() === "",
  language: () => "sql",
  compiled: () => false,
  compiled_code: () => null,
  extra_ctes: () => [],
  extra_ctes_injected: () => false,
  config_call_dict: () => new Dict(),
  unrendered_config_call_dict: () => new Dict(),
};

const BY_TYPE: Readonly<Record<string, Properties>> = {
  model: {
    is_latest_version: ({ version, latest_version }) =>
      version !== null && version === latest_version,
    is_past_deprecation_date: ({ deprecation_date: date }) =>
      date !== null && Date.parse(date as string) < Date.now(),
    materialization_enforces_constraints: ({ config }) =>
      ["table", "incremental"].includes(partOf(config, "materialized") as string),
    has_this: ({ raw_code }) => `${raw_code}`.includes("this"),
    all_constraints: ({ constraints, columns }) => [
      ...PARTS.constraints(constraints) as Value[],
      ...(entriesOf(columns) ?? []).flatMap(([, column]) =>
        (COLUMN(column) as DataObject).getAttr("constraints") ?? []
      ),
    ],
    previous_batch_results: () => null,
    defer_relation: () => null,
    batch: () => null,
  },
  test: { test_node_type: ({ test_metadata }) => test_metadata ? "generic" : "singular" },
  source: {
    has_freshness: ({ freshness }) =>
      ["warn_after", "error_after"].some((key) => partOf(partOf(freshness, key), "count") !== null),
    get_full_source_name: ({ source_name, name }) =>
      constant("get_full_source_name", `${source_name}_${name}`),
    get_source_representation: ({ source_name, name }) =>
      constant("get_source_representation", `source("${source_name}.${name}")`),
    refs: () => [],
    sources: () => [],
  },
};

/**
 * Returns a resource as the object that results, naming macros and query comments are given. It
 * has the fields of manifest.json as attributes, and those that dbt works out from them.
 */
export function resourceObject(resource: object): DataObject {
  const fields = resource as DataRecord;
  const type = fields.resource_type as string | undefined;
  // A saved query's export is named by the same macros, though it is no resource.
  if (type === undefined) return new DataObject(EXPORT, fields);
  const { name } = NODE_TYPE(type);
  const isNode = "raw_code" in fields;
  const kind = type !== "test" ? "" : fields.test_metadata ? "Generic" : "Singular";
  return new DataObject({
    className: CLASS_NAMES[type] ?? (isNode ? `${kind}${name}Node` : name),
    parts: {
      ...PARTS,
      config: settingsOf(type, `${name}Config`),
      columns: () => PARTS.columns(publicFields(fields).columns),
      ...type === "exposure" && { type: members("ExposureType", { ml: "ML" }) },
    },
    properties: { ...OF_ALL, ...isNode && OF_NODES, ...BY_TYPE[type] },
    serialized: publicFields,
  }, fields);
}
