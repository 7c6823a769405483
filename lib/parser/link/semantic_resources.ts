import type { ModelNode, Resource, SemanticResource } from "../../manifest/mod.ts";
import { fqnPrefix, type ProjectFile } from "../files/project_file.ts";
import type { Entry } from "../properties/entry_reader.ts";
import type { PropertyFile } from "../properties/property_file.ts";
import { buildOsi, buildSemantic } from "../semantic/mod.ts";
import type { SemanticFile, SemanticSection } from "../semantic_seam.ts";
import type { ParseSession } from "../session.ts";
import { captureReference } from "../sql/static_capture.ts";
import type { Describer } from "./describer.ts";

const SEMANTIC_SECTIONS: SemanticSection[] = ["semantic_models", "metrics", "saved_queries"];

/** Returns the semantic models, metrics and saved queries of a property file. */
export function semanticResources(
  session: ParseSession,
  describer: Describer,
  file: ProjectFile,
  { entries }: PropertyFile,
  models: Entry[],
): Resource[] {
  if (models.length === 0 && SEMANTIC_SECTIONS.every((section) => !entries[section])) return [];
  const dataOf = (section: SemanticSection) => entries[section]?.map(({ data }) => data) ?? [];
  return located(
    file,
    buildSemantic({
      ...bareFile(session, file),
      path: file.path,
      fqnPrefix: fqnPrefix(file.package_name, file.path),
      entries: {
        semantic_models: dataOf("semantic_models"),
        metrics: dataOf("metrics"),
        saved_queries: dataOf("saved_queries"),
      },
      models: new Map(models.map(({ data, origin }) => [origin.keyPath![1] as number, data])),
      configure: (section, fqn, properties) =>
        session.configs.resolve(section, fqn, { properties }),
      describe: (text) =>
        describer.describe(file.package_name, text, { path: file.location }).description,
    }),
  );
}

/** Returns those of an Open Semantic Interchange document, which finds `models` by their relations. */
export function osiResources(
  session: ParseSession,
  file: ProjectFile,
  models: ModelNode[],
): Resource[] {
  return located(file, buildOsi(bareFile(session, file), session.yamlOf(file).data, models));
}

/** Describes a file without entries, to which neither Jinja nor the project's config applies. */
function bareFile(session: ParseSession, file: ProjectFile): SemanticFile {
  const { package_name, original_file_path, location } = file;
  const warn = session.tasks.warn.bind(session.tasks);
  return {
    package_name,
    path: original_file_path,
    original_file_path,
    fqnPrefix: [package_name],
    created_at: session.createdAt,
    entries: { semantic_models: [], metrics: [], saved_queries: [] },
    models: new Map(),
    isNewer: session.flags.dbt_version === "1.12",
    placeOf: (keyPath) => session.locate({ path: location, keyPath }),
    configure: () => ({ config: {}, unrendered_config: {} }),
    describe: (text) => text,
    parseRef: (expression) => captureReference(expression)?.refs[0],
    warn,
    deprecate: warn,
  };
}

function located({ location }: ProjectFile, resources: SemanticResource[]): Resource[] {
  return resources.map((it) => ({ ...it, _origin: { path: location, keyPath: it._key_path } }));
}
