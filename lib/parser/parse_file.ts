import { compileTemplate, extractBlocks, hasJinja, placeOf, type Span } from "../jinja/mod.ts";
import type { ManifestNode } from "../manifest/mod.ts";
import type { DataRecord } from "../python/mod.ts";
import { emptyCapture } from "./capture.ts";
import { mergeCalls } from "./config/merge_config.ts";
import {
  type FileKind,
  fqnPrefix,
  type ProjectFile,
  stemOf,
  versionOf,
} from "./files/project_file.ts";
import { strayReporter } from "./macros/macro_file.ts";
import { newNode, type NodeIdentity } from "./new_node.ts";
import { below } from "./origin.ts";
import type { NodeProperties } from "./properties/node_properties.ts";
import { type PropertyFile, readPropertyFile } from "./properties/property_file.ts";
import type { ParseSession } from "./session.ts";
import { captureCode, type CodeCapture } from "./sql/capture_code.ts";
import { type DocBlock, type InlineProperties, readInlineDocs } from "./sql/inline_docs.ts";
import { captureReference } from "./sql/static_capture.ts";

/** A node as its own file defines it, before property files and other nodes are looked at. */
export interface Draft {
  file: ProjectFile;
  node: ManifestNode;
  capture: CodeCapture;
  /** Its `config()` calls, merged. */
  calls?: DataRecord;
  /** A property file can still change this. */
  enabled: boolean;
  inline?: InlineProperties;
}

/** All that one file gives to the manifest. */
export interface ParsedFile {
  file: ProjectFile;
  drafts: Draft[];
  docs: DocBlock[];
  properties?: PropertyFile;
}

type Parser = (session: ParseSession, file: ProjectFile) => Partial<ParsedFile>;

const PARSERS: Partial<Record<FileKind, Parser>> = {
  model: wholeFile("model"),
  analysis: wholeFile("analysis"),
  test: wholeFile("test"),
  function: wholeFile("function"),
  seed: wholeFile("seed"),
  snapshot: parseSnapshots,
  docs: parseDocs,
  properties: parseProperties,
  project: parseHooks,
};

/** Parses one file. The result depends on the file and the session, and on no other file. */
export function parseFile(session: ParseSession, file: ProjectFile): ParsedFile {
  return session.tasks.memo("file", file, [], () => {
    const { drafts = [], docs = [], properties } = PARSERS[file.kind]?.(session, file) ?? {};
    return { file, drafts, docs, properties };
  });
}

/** Makes a node from its code. `known` stands in for reading the code. */
function draftOf(
  session: ParseSession,
  type: ManifestNode["resource_type"],
  file: ProjectFile,
  identity: NodeIdentity,
  known?: CodeCapture,
): Draft {
  const origin = identity.origin ?? { path: file.location };
  return session.about(`${type} ${identity.name}`, origin, () => {
    const node = newNode(session, type, file, identity);
    const capture = known ??
      (node.resource_type === "seed"
        ? emptyCapture()
        : captureCode(session, file, node, identity.code));
    const calls = mergeCalls(capture.configCalls);
    const { config } = calls && "enabled" in calls
      ? session.configs.resolve(type, node.fqn, { calls })
      : node;
    return { file, node, capture, calls, enabled: config.enabled === true };
  });
}

function wholeFile(type: ManifestNode["resource_type"]): Parser {
  return (session, file) => {
    const name = stemOf(file);
    const isNested = type === "analysis" && !session.flags.require_corrected_analysis_fqns;
    const path = isNested ? `analysis/${file.path}` : file.path;
    const fqn = [...fqnPrefix(file.package_name, path), name];
    const draft = draftOf(session, type, file, { name, path, fqn, code: file.source });
    if (type === "function" || /\.py$/i.test(path)) return { drafts: [draft] };
    return withInlineDocs(session, file, [draft], [{ name, start: 0, end: Infinity }]);
  };
}

function parseSnapshots(session: ParseSession, file: ProjectFile): Partial<ParsedFile> {
  const { source, path } = file;
  const blocks = extractBlocks(source, ["snapshot"], strayReporter(source, session.tasks));
  const drafts = blocks.map(({ name, bodySource: code, line, column }) => {
    const origin = { path: file.location, line, column };
    if (name === "") throw session.error(origin, "A snapshot block needs a name");
    const fqn = [...fqnPrefix(file.package_name, path), stemOf(file), name];
    return draftOf(session, "snapshot", file, { name, path, fqn, code, origin });
  });
  return withInlineDocs(session, file, drafts, blocks);
}

function withInlineDocs(
  session: ParseSession,
  file: ProjectFile,
  drafts: Draft[],
  spans: (Span & { name: string })[],
): Partial<ParsedFile> {
  if (!file.source.text.includes("enddocs")) return { drafts };
  const { blocks, nodes } = session.saved(
    `inline docs ${file.kind} ${file.location}`,
    versionOf(file),
    () => readInlineDocs(session, file, spans),
  );
  return {
    drafts: drafts.map((draft, at) => ({ ...draft, inline: nodes[at] ?? undefined })),
    docs: blocks,
  };
}

function parseDocs(session: ParseSession, file: ProjectFile): Partial<ParsedFile> {
  const { limits } = session.flags;
  const read = (): DocBlock[] =>
    extractBlocks(file.source, ["docs"]).flatMap((block) => {
      const start = block.start + block.text.indexOf("{%");
      const place = placeOf(file.source, { start, end: start + 2 });
      if (block.name === "") {
        const message = "This docs block is left out: it needs a name that starts with a letter";
        session.tasks.warn("SuspectValue", message, place);
        return [];
      }
      const text = hasJinja(block.body)
        ? compileTemplate(block.bodySource).render({ lookup: () => undefined, limits })
        : block.body;
      return { name: block.name, text: text.trim(), place };
    });
  return { docs: session.saved(`docs ${file.location}`, versionOf(file), read) };
}

function parseProperties(session: ParseSession, file: ProjectFile): Partial<ParsedFile> {
  const read = (): PropertyFile => readPropertyFile(session, file);
  const properties = session.saved(`properties ${file.location}`, versionOf(file), read);
  const snapshots = properties.nodes.filter(({ relation }) => relation !== undefined);
  return { properties, drafts: snapshots.map((entry) => yamlSnapshot(session, file, entry)) };
}

function yamlSnapshot(
  session: ParseSession,
  file: ProjectFile,
  { name, relation = "", origin }: NodeProperties,
): Draft {
  const capture = captureReference(relation);
  if (!capture) {
    const message = `The relation of snapshot "${name}" must be one call of ref() or source()`;
    throw session.error(below(origin, "relation"), message, "Write it as ref('orders').");
  }
  return draftOf(session, "snapshot", file, {
    name,
    path: `${session.flags.dbt_version === "1.12" ? "" : `${file.path}/`}${name}.sql`,
    fqn: [...fqnPrefix(file.package_name, file.path), name],
    code: { path: file.location, text: `select * from {{ ${relation} }}` },
    origin,
  }, capture);
}

function parseHooks(session: ParseSession, file: ProjectFile): Partial<ParsedFile> {
  const project = session.projects.get(file.package_name)!;
  const moments = { "on-run-start": project.on_run_start, "on-run-end": project.on_run_end };
  const drafts = Object.entries(moments).flatMap(([moment, hooks]) =>
    hooks.map((sql, index) => {
      const name = `${project.name}-${moment}-${index}`;
      const draft = draftOf(session, "operation", file, {
        name,
        path: `hooks/${name}.sql`,
        fqn: [project.name, "hooks", name],
        code: session.sourceOf(sql, [file.location]),
        origin: { path: file.location, keyPath: [moment, index] },
      });
      return { ...draft, node: { ...draft.node, tags: [moment], index } };
    })
  );
  return { drafts };
}
