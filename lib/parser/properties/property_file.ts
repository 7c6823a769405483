import {
  type PlaceOf,
  type Problem,
  renderData,
  reportProblems,
  validateProperties,
} from "../../config/mod.ts";
import { type Data, type DataRecord, isRecord } from "../../python/mod.ts";
import { withUsualKeysThroughout } from "../config/aliases.ts";
import type { ProjectFile } from "../files/project_file.ts";
import type { ParseSession } from "../session.ts";
import type { Entry, EntryReader } from "./entry_reader.ts";
import { NODE_SECTIONS, type NodeProperties, readNodeProperties } from "./node_properties.ts";
import { rendersAtOnce, type Section, SECTIONS } from "./sections.ts";
import { readSource, type SourceProperties } from "./source_properties.ts";
import { version1Models } from "./version_1.ts";

type PlainSection = Exclude<Section, keyof typeof NODE_SECTIONS | "sources">;

/** A property file, rendered and checked. It knows nothing of other files. */
export interface PropertyFile {
  nodes: NodeProperties[];
  sources: SourceProperties[];
  /** Of `models`, only the entries that describe a semantic model too. */
  entries: Partial<Record<PlainSection | "models", Entry[]>>;
}

export function readPropertyFile(session: ParseSession, file: ProjectFile): PropertyFile {
  const result: PropertyFile = { nodes: [], sources: [], entries: {} };
  const path = file.location;
  const document = session.yamlOf(file);
  if (document.data === null) return result;
  if (!isRecord(document.data)) {
    throw session.error({ path }, "A property file must be a mapping", 'Start it with "models:".');
  }
  const reader = entryReader(session, file.package_name);
  const old = version1Models(reader, document.data, path);
  const written = old.length > 0 ? { models: old.map(({ data }) => data) } : document.data;
  const placeOf: PlaceOf = old.length === 0
    ? document.placeOf
    : ([, at, ...keys], part) =>
      document.placeOf([...old[Number(at)]?.origin.keyPath ?? [], ...keys], part);

  const data = render(session, file, written, placeOf);
  const { type: adapter, configAliases } = session.settings.dialect;
  if (data.sources) data.sources = withUsualKeysThroughout(data.sources, configAliases);
  if (data.data_tests) skipBrokenTestEntries(session, file, data, placeOf);
  report(session, file, validateProperties({ ...document, data, placeOf }, { adapter }));

  for (const section of SECTIONS) {
    for (const [at, item] of ((data[section] ?? []) as DataRecord[]).entries()) {
      const entry = { data: item, origin: old[at]?.origin ?? { path, keyPath: [section, at] } };
      const original = (written[section] as Data[])[at];
      const unrendered = isRecord(original) ? original : item;
      if (section === "models" && isSemantic(reader, entry)) {
        (result.entries.models ??= []).push(entry);
      }
      if (section === "sources") result.sources.push(readSource(reader, entry, unrendered));
      else if (isNodeSection(section)) {
        result.nodes.push(readNodeProperties(reader, section, entry, unrendered));
      } else (result.entries[section] ??= []).push(entry);
    }
  }
  return result;
}

function isSemantic(reader: EntryReader, { data, origin }: Entry): boolean {
  const given = data.semantic_model;
  if (given !== true && (!isRecord(given) || given.enabled === false)) return false;
  if (!(data.versions as Data[] | null)?.length) return true;
  const message = `"${data.name}" has versions, so as in dbt its "semantic_model" is ignored`;
  reader.warn("SuspectValue", message, origin);
  return false;
}

export function entryReader(session: ParseSession, packageName: string): EntryReader {
  return {
    flags: session.flags,
    render: (text, origin) =>
      session.about("test", origin, () => renderData(text, session.renderer.scope(packageName))),
    warn: (name, message, origin) => session.warn(name, message, origin),
    fail(origin, message, hint): never {
      throw session.error(origin, message, hint);
    },
  };
}

/** Throws the errors. Advice about an installed package is dropped: its user cannot act on it. */
export function report(session: ParseSession, file: ProjectFile, problems: Problem[]): void {
  const isOwn = file.package_name === session.rootName;
  reportProblems(problems.filter(({ warning }) => isOwn || !warning), session.tasks);
}

/** dbt reads `data_tests` up to the first mistake, and only warns of that. */
function skipBrokenTestEntries(
  session: ParseSession,
  file: ProjectFile,
  data: DataRecord,
  placeOf: PlaceOf,
): void {
  const errorsIn = (data_tests: Data): Problem[] =>
    validateProperties({ data: { data_tests }, placeOf }).filter(({ warning }) => !warning);
  const [error] = errorsIn(data.data_tests);
  if (!error) return;
  const entries = Array.isArray(data.data_tests) ? data.data_tests : [];
  data.data_tests = entries.slice(0, entries.findIndex((entry) => errorsIn([entry]).length > 0));
  const hint = 'The rest of "data_tests" is left out.';
  report(session, file, [{ ...error, hint, warning: "SuspectValue" }]);
}

function render(
  session: ParseSession,
  file: ProjectFile,
  written: DataRecord,
  placeOf: PlaceOf,
): DataRecord {
  const scope = session.renderer.scope(file.package_name);
  const data = { ...written };
  for (const section of SECTIONS.filter((each) => Array.isArray(written[each]))) {
    data[section] = renderData(
      written[section],
      scope,
      (keyPath) => rendersAtOnce(section, keyPath.slice(1), session.flags.dbt_version === "1.12"),
      (keyPath, part) => placeOf([section, ...keyPath], part),
    );
  }
  return data;
}

function isNodeSection(section: Section): section is keyof typeof NODE_SECTIONS {
  return section in NODE_SECTIONS;
}
