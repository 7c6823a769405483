import { posix } from "node:path";
import type {
  Range,
  RenameFile,
  TextDocumentEdit,
  TextEdit,
  WorkspaceEdit,
} from "vscode-languageserver";
import { SluiceError } from "../../errors/mod.ts";
import { sameName } from "../../lineage/mod.ts";
import { isRefable, type ManifestNode, type Resource, subjectOf } from "../../manifest/mod.ts";
import type { EditedFile } from "../edited_file.ts";
import type { Mention } from "../mentions.ts";
import type { ProjectNames } from "../project_names.ts";
import { is, isName } from "../sql/tokens.ts";
import { holds, type Span } from "../template_spans.ts";
import { namesInSettings } from "./names_in_settings.ts";

const NAME = /^[\p{L}_][\p{L}\p{N}_]*$/u;

/** Returns the model or seed that is named at a position, with the range of its name. */
export function renamableAt(
  file: EditedFile,
  offset: number,
): { node: ManifestNode; range: Range } {
  const mention = file.navigation.mentionsIn(file.path).findLast((it) =>
    it.kind === "ref" && holds(it, offset)
  );
  const node = mention && file.names.resolve(file.path, mention);
  if (!node) {
    throw refusal(
      "Only a model or a seed can be renamed",
      "Start from a ref() or from its entry in a property file, or rename its file.",
    );
  }
  if (!isRenamable(file.names, node)) {
    throw refusal(
      `Cannot rename ${subjectOf(node)}`,
      "Only the project's own models and seeds can be renamed.",
    );
  }
  return { node, range: file.rangeOf(nameIn(file, mention)) };
}

/** Returns the edits that give a model or a seed another name, and then move its files. */
export function renameModel(file: EditedFile, node: ManifestNode, to: string): WorkspaceEdit {
  if (to === node.name) return { documentChanges: [] };
  const { names, navigation: { uriOf, files } } = file;
  const moves = filesOf(file, node).map((path): RenameFile => {
    const moved = posix.join(
      posix.dirname(path),
      to + posix.basename(path).slice(node.name.length),
    );
    if (files.exists(moved) && !sameName(moved, path)) {
      throw refusal(`There is already a file "${moved}"`);
    }
    return { kind: "rename", oldUri: uriOf(path), newUri: uriOf(moved) };
  });
  const rival = Object.values(names.manifest.nodes).find((it) =>
    isRefable(it) && it.name !== node.name && it.package_name === node.package_name &&
    sameName(it.name, to)
  );
  if (rival) throw refusal(`There is already a ${subjectOf(rival)}`);
  return { documentChanges: [...textEdits(file, node, to), ...moves] };
}

/** Returns the edits that go with an editor's renaming a file, if that renames a model or a seed. */
export function followFileRename(file: EditedFile, newPath: string): TextDocumentEdit[] {
  const [from, to] = [file.path, newPath].map((path) => posix.parse(path));
  const node = file.navigation.resourceOf(file.path);
  const isRename = from.name !== to.name && from.ext === to.ext && NAME.test(to.name);
  // The files of a versioned model are renamed together.
  if (
    !isRename || !node || !isRenamable(file.names, node) ||
    "version" in node && node.version !== null
  ) return [];
  return textEdits(file, node, to.name);
}

function isRenamable({ manifest }: ProjectNames, node: Resource): node is ManifestNode {
  return (node.resource_type === "model" || node.resource_type === "seed") &&
    node.package_name === manifest.metadata.project_name;
}

/** Lists the files of every version that are found by the model's name. */
function filesOf(file: EditedFile, node: ManifestNode): string[] {
  const { nodes, disabled } = file.names.manifest;
  const versions = [...Object.values(nodes), ...Object.values(disabled).flat()].filter((it) =>
    it.name === node.name && it.resource_type === node.resource_type &&
    it.package_name === node.package_name
  );
  const properties = file.navigation.textOf(node.patch_path?.split("://")[1] ?? "");
  const named = Array.from(
    properties.matchAll(/\bdefined_in["']?:\s*["']?([\w.]+)/g),
    ([, stem]) => stem,
  );
  return versions.map((it) => file.names.fileOf(it)!).filter((path) => {
    const stem = posix.parse(path).name;
    return stem.startsWith(node.name) && !named.includes(stem);
  });
}

function textEdits(origin: EditedFile, node: ManifestNode, to: string): TextDocumentEdit[] {
  if (!NAME.test(to)) {
    throw refusal(
      `"${to}" cannot be a name`,
      "Use letters, digits and underscores, and start with no digit.",
    );
  }
  const { navigation, names } = origin;
  return [...navigation.projectFiles(), "selectors.yml"].flatMap((path) => {
    if (!navigation.textOf(path).includes(node.name)) return [];
    if (/\.ya?ml$/i.test(path) && names.parsed.standIns.texts.has(path)) {
      throw refusal(`"${path}" may name ${subjectOf(node)}, but has an error`, "Fix that first.");
    }
    const file = origin.other(path);
    const mentions = navigation.mentionsIn(path).filter((it) =>
      it.kind === "ref" && it.wanted.name === node.name &&
      names.resolve(path, it)?.package_name === node.package_name
    );
    const edits: TextEdit[] = [
      ...[...mentions.map((it) => nameIn(file, it)), ...namesInSettings(file, node)]
        .map((span) => ({ range: file.rangeOf(span), newText: to })),
      ...node.config.alias ? [] : keptQualifiers(file, mentions, node.name),
    ];
    return edits.length > 0
      ? { textDocument: { uri: navigation.uriOf(path), version: null }, edits }
      : [];
  });
}

/** A `ref` is mentioned as a whole call, and an entry by its name alone. */
function nameIn(file: EditedFile, mention: Mention): Span {
  const { name } = mention.wanted;
  const quoted = file.textOf(mention).matchAll(
    new RegExp(`(?<=['"])${RegExp.escape(name)}(?=\\\\?['"])`, "g"),
  );
  const start = mention.start + ([...quoted].at(-1)?.index ?? 0);
  return { start, end: start + name.length };
}

/** SQL that qualifies columns with the table's old name gets that name as an alias. */
function keptQualifiers(file: EditedFile, mentions: readonly Mention[], name: string): TextEdit[] {
  if (!/\.sql$/i.test(file.path)) return [];
  const { tokens } = file.outline;
  const qualifier = tokens.find((it, at) =>
    isName(it) && sameName(it.text, name) && is(tokens[at + 1], ".")
  );
  return file.outline.inputs().flatMap(({ table, alias }) => {
    if (!qualifier || !table || alias || !mentions.some(({ start }) => holds(table, start))) {
      return [];
    }
    return {
      range: file.rangeOf({ start: table.end, end: table.end }),
      newText: ` as ${file.textOf(qualifier)}`,
    };
  });
}

function refusal(message: string, hint = "Choose another name."): SluiceError {
  return new SluiceError("Usage", message, { hint });
}
