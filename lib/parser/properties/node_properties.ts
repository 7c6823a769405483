import { didYouMean } from "../../errors/mod.ts";
import type {
  FunctionNode,
  ModelConstraint,
  Overload,
  TimeSpine,
  Version,
} from "../../manifest/mod.ts";
import { type Data, type DataRecord, isRecord, untag } from "../../python/mod.ts";
import { asList, deepMerge } from "../config/merge_config.ts";
import { below, type Origin } from "../origin.ts";
import {
  type ColumnProperties,
  type Description,
  modelConstraint,
  readColumns,
  readConstraints,
} from "./columns.ts";
import { type Entry, type EntryReader, fieldsOf } from "./entry_reader.ts";
import { readTests, type TestSpec } from "./test_spec.ts";

/** The sections whose entries describe nodes, and the type of those nodes. */
export const NODE_SECTIONS = {
  models: "model",
  seeds: "seed",
  snapshots: "snapshot",
  analyses: "analysis",
  data_tests: "test",
  functions: "function",
} as const;

export type NodeSection = keyof typeof NODE_SECTIONS;

/** What an entry and one of its versions can both say. */
interface Traits {
  description?: Description;
  config?: DataRecord;
  /** `config` as it is written, where that differs. */
  writtenConfig?: DataRecord;
  columns: ColumnProperties[];
  tests?: TestSpec[];
  constraints?: ModelConstraint[];
  deprecation_date?: string;
  origin: Origin;
}

export interface ModelVersion extends Traits {
  v: Version;
  defined_in?: string;
  /** Which of the model's columns this version has. Without `include`, all but `exclude`. */
  include?: string[];
  exclude?: string[];
}

/** What a property file says of one node, or of all versions of one model. */
export interface NodeProperties extends Traits {
  section: NodeSection;
  name: string;
  quote_columns?: boolean;
  versions?: ModelVersion[];
  latest_version?: Version;
  time_spine?: TimeSpine;
  extends?: string[];
  strict?: boolean;
  /** For a snapshot that has no SQL file: what it is a snapshot of. */
  relation?: string;
  signature?: Pick<FunctionNode, "arguments" | "returns">;
  /** Without their bodies. */
  overloads?: Overload[];
}

/** Config that may also stand at the top of an entry. */
const LIFTED_KEYS = ["meta", "docs", "group", "contract", "access"];

/** `written` is the entry before it was rendered. */
export function readNodeProperties(
  reader: EntryReader,
  section: NodeSection,
  { data, origin }: Entry,
  written: DataRecord,
): NodeProperties {
  const testable = section === "models" || section === "seeds" || section === "snapshots";
  const traits = readTraits(reader, data, origin, written);
  const properties: NodeProperties = {
    ...traits,
    section,
    name: data.name as string,
    config: liftConfig(reader, data, origin),
    tests: testable ? traits.tests : undefined,
    quote_columns: data.quote_columns as boolean ?? undefined,
  };
  if (section === "models") return { ...properties, ...readModel(reader, data, origin, written) };
  if (properties.constraints?.length) {
    const message = `"${properties.name}" has constraints, which only a model can have`;
    reader.warn("ValidationWarning", message, below(origin, "constraints"));
  }
  if (section === "snapshots") properties.relation = data.relation as string ?? undefined;
  if (section === "functions") {
    const signature = readSignature(reader, data, origin);
    properties.signature = { ...signature, returns: signature.returns! };
    properties.overloads = (data.overloads as DataRecord[] | undefined)?.map((overload, at) => ({
      defined_in: overload.defined_in as string,
      ...readSignature(reader, overload, below(origin, "overloads", at)),
      description: overload.description as string ?? null,
      raw_body: null,
      compiled_body: null,
    }));
  }
  return properties;
}

/** Returns the properties of one version, with what it takes from its model. */
export function propertiesOfVersion(model: NodeProperties, version: ModelVersion): NodeProperties {
  const { include, exclude } = version;
  const shared = model.columns.filter(({ name }) =>
    (include?.includes(name) ?? true) && !exclude?.includes(name)
  );
  return {
    ...model,
    description: version.description || model.description,
    config: deepMerge(model.config ?? {}, version.config ?? {}),
    writtenConfig: version.writtenConfig,
    columns: [...shared, ...version.columns],
    tests: version.tests ?? model.tests,
    constraints: version.constraints?.length ? version.constraints : model.constraints,
    deprecation_date: version.deprecation_date,
    time_spine: undefined,
  };
}

function readTraits(reader: EntryReader, data: DataRecord, origin: Origin, written: Data): Traits {
  const config = isRecord(written) ? written.config : undefined;
  return {
    description: data.description as string ?? undefined,
    config: data.config as DataRecord ?? undefined,
    writtenConfig: reader.flags.state_modified_compare_more_unrendered_values && isRecord(config)
      ? config
      : undefined,
    columns: readColumns(reader, data, origin),
    tests: readTests(reader, data, origin),
    constraints: readConstraints(reader, data, origin, modelConstraint),
    deprecation_date: readDate(reader, data.deprecation_date, below(origin, "deprecation_date")),
    origin,
  };
}

function liftConfig(reader: EntryReader, data: DataRecord, origin: Origin): DataRecord | undefined {
  const config = { ...data.config as DataRecord };
  for (const key of LIFTED_KEYS) {
    if ((data[key] ?? null) === null) continue;
    if (key in config) {
      const message = `"${key}" is given both beside and under "config"`;
      reader.fail(below(origin, key), message, 'Keep the one under "config".');
    }
    config[key] = data[key];
  }
  return Object.keys(config).length > 0 ? config : undefined;
}

function readModel(
  reader: EntryReader,
  data: DataRecord,
  origin: Origin,
  written: DataRecord,
): Partial<NodeProperties> {
  const writtenVersions = asList(written.versions ?? null);
  const versions = (asList(data.versions ?? null) as DataRecord[]).map((version, at) =>
    readVersion(reader, version, below(origin, "versions", at), writtenVersions[at])
  );
  const labels = versions.map(({ v }) => `${v}`);
  const twice = versions.find(({ v }, at) => labels.indexOf(`${v}`) !== at);
  if (twice) reader.fail(twice.origin, `Version ${twice.v} is listed twice`);
  const latest = untag(data.latest_version ?? null) as Version | null;
  if (latest !== null && !labels.includes(`${latest}`)) {
    const message = `latest_version is ${latest}, which is not among the model's versions`;
    reader.fail(below(origin, "latest_version"), message);
  }

  const options = isRecord(data.options) ? data.options : {};
  return {
    versions: versions.length > 0 ? versions : undefined,
    latest_version: latest ?? versions.map(({ v }) => v).sort(compareVersions).at(-1),
    time_spine: readTimeSpine(reader, data, origin),
    extends: options.extends ? asList(options.extends) as string[] : undefined,
    strict: options.strict as boolean ?? undefined,
  };
}

function readVersion(
  reader: EntryReader,
  data: DataRecord,
  origin: Origin,
  written: Data,
): ModelVersion {
  const choices = (asList(data.columns ?? null) as DataRecord[]).filter((c) => "include" in c);
  const columnsAt = below(origin, "columns");
  if (choices.length > 1) reader.fail(columnsAt, 'A version can have only one "include"');
  const { include, exclude } = fieldsOf<{ include?: Data; exclude?: string[] }>(choices[0] ?? {});
  if (Array.isArray(include) && exclude?.length) {
    reader.fail(columnsAt, '"exclude" can only be used with "include: all"');
  }
  const traits = readTraits(reader, data, origin, written);
  return {
    ...traits,
    // dbt takes `data_tests: []` for "none", but overlooks `tests: []`.
    tests: data.data_tests || traits.tests?.length ? traits.tests : undefined,
    v: untag(data.v) as Version,
    defined_in: data.defined_in as string ?? undefined,
    include: Array.isArray(include) ? include as string[] : undefined,
    exclude,
  };
}

function compareVersions(left: Version, right: Version): number {
  const difference = Number(left) - Number(right);
  return Number.isNaN(difference) ? (`${left}` < `${right}` ? -1 : 1) : difference;
}

function readTimeSpine(
  reader: EntryReader,
  data: DataRecord,
  origin: Origin,
): TimeSpine | undefined {
  if (!isRecord(data.time_spine)) return undefined;
  const given = fieldsOf<Partial<TimeSpine>>(data.time_spine);
  const standard = given.standard_granularity_column!;
  const custom = (given.custom_granularities ?? [])
    .map(({ name, column_name = null }) => ({ name, column_name }));
  const columns = [data, ...asList(data.versions ?? null) as DataRecord[]]
    .flatMap((owner) => asList(owner.columns ?? null) as DataRecord[]);
  const names = columns.map((column) => `${column.name}`);
  const at = below(origin, "time_spine");
  for (const name of [standard, ...custom.map((each) => each.column_name ?? each.name)]) {
    if (names.includes(name)) continue;
    const hint = didYouMean(name, names) ?? "Add it to the model's columns.";
    reader.fail(at, `The time spine uses column "${name}", which is not documented`, hint);
  }
  if (!columns.some((column) => column.name === standard && column.granularity)) {
    reader.fail(at, `The time spine's column "${standard}" needs a granularity`);
  }
  return { standard_granularity_column: standard, custom_granularities: custom };
}

function readSignature(
  reader: EntryReader,
  data: DataRecord,
  origin: Origin,
): Pick<Overload, "arguments" | "returns"> {
  const given = fieldsOf<Partial<FunctionNode>>(data);
  const parameters = (given.arguments ?? []).map((
    { name, data_type, description = null, default_value = null },
  ) => ({ name, data_type, description, default_value }));
  const late = parameters.findIndex((parameter, at) =>
    parameter.default_value === null && at > 0 && parameters[at - 1].default_value !== null
  );
  if (late !== -1) {
    const message = `Argument "${parameters[late].name}" has no default, but follows one that has`;
    reader.fail(below(origin, "arguments", late), message);
  }
  if (!given.returns) return { arguments: parameters, returns: null };
  const { data_type, description = null } = given.returns;
  return { arguments: parameters, returns: { data_type, description } };
}

/** A date without an offset is in the machine's time zone, and is given one when it is linked. */
function readDate(
  reader: EntryReader,
  given: Data | undefined,
  origin: Origin,
): string | undefined {
  if (given === undefined || given === null) return undefined;
  const text = `${untag(given)}`.trim().replace(" ", "T");
  try {
    Temporal.PlainDateTime.from(text.replace(/Z$/i, ""));
    return text;
  } catch {
    const hint = "Write it as 2025-01-31 or 2025-01-31 12:00:00+01:00.";
    return reader.fail(origin, `"${text}" is not a date`, hint);
  }
}
