import { posix } from "node:path";
import { type CodeAction, CodeActionKind, type WorkspaceEdit } from "vscode-languageserver";
import { type KeyPath, parseYaml } from "../../config/mod.ts";
import { fieldNamed } from "../../lineage/mod.ts";
import { isRefable, type RefableNode } from "../../manifest/mod.ts";
import { type Data, type DataRecord, isRecord } from "../../python/mod.ts";
import type { EditedFile } from "../edited_file.ts";
import { appendToList, blockList, dataAt } from "./yaml_text.ts";

/** An edit, and the property file that it changes. */
interface Addition {
  path: string;
  edit: WorkspaceEdit;
}

/**
 * Offers to document the columns that a model has and its entry lacks: on that entry's name, and
 * in the model's own file. There it comes unasked only on the first line.
 */
export async function addColumnsActions(
  file: EditedFile,
  line: number,
  isAsked: boolean,
): Promise<CodeAction[]> {
  const actions: CodeAction[] = [];
  for (const node of subjectsAt(file, line, isAsked)) {
    const project = await file.columnsFor(node);
    const documented = Object.values(node.columns).map(({ name }) => ({
      name: name.replace(/^(["`])(.*)\1$/, "$2"),
    }));
    const missing = (project?.of(node.unique_id) ?? []).filter(({ name }) =>
      !fieldNamed(documented, name)
    );
    const items = Array.from(
      Map.groupBy(missing, ({ name }) => name).values(),
      ([{ name, quoted }]): DataRecord =>
        quoted || !/^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) ? { name, quote: true } : { name },
    );
    const addition = items.length > 0 && additionFor(file, node, items);
    if (!addition) continue;
    const what = items.length === 1
      ? `the column ${items[0].name}`
      : `${items.length} missing columns`;
    const whose = "version" in node && node.version !== null ? ` of version ${node.version}` : "";
    const title = `Add ${what}${whose} to ${posix.basename(addition.path)}`;
    actions.push({ title, kind: CodeActionKind.QuickFix, edit: addition.edit });
  }
  return actions;
}

function subjectsAt(file: EditedFile, line: number, isAsked: boolean): RefableNode[] {
  const { names, path } = file;
  const { texts } = names.parsed.standIns;
  const isSound = (node: RefableNode): boolean =>
    node.package_name === names.manifest.metadata.project_name && !texts.has(names.fileOf(node)!) &&
    !texts.keys().some((it) => /\.ya?ml$/i.test(it));
  if (!/\.ya?ml$/i.test(path)) {
    return line === 0 || isAsked ? names.nodesIn(path).filter(isRefable).filter(isSound) : [];
  }
  const named = file.navigation.mentionsIn(path)
    .filter((it) => file.rangeOf(it).start.line === line && file.textOf(it) === it.wanted.name)
    .map(({ wanted }) => wanted.name);
  return Object.values(names.manifest.nodes).filter(isRefable)
    .filter((node) =>
      named.includes(node.name) && propertyFileOf(file, node) === path && isSound(node)
    );
}

function additionFor(
  file: EditedFile,
  node: RefableNode,
  columns: DataRecord[],
): Addition | undefined {
  const section = `${node.resource_type}s`;
  const own = propertyFileOf(file, node);
  if (own !== undefined) {
    const data = parseYaml(file.other(own)).data;
    const entry = itemOf(data, [section], "name", node.name);
    const isVersioned = "version" in node && node.version !== null;
    const keys = entry && isVersioned
      ? itemOf(data, [...entry, "versions"], "v", `${node.version}`)
      : entry;
    return keys && appended(file.other(own), keys, "columns", columns);
  }
  // Documentation in the model's own file cannot be mixed with an entry.
  if (node.description || Object.keys(node.columns).length > 0) return undefined;
  const entry = { name: node.name, columns };
  const folder = posix.dirname(file.names.fileOf(node)!);
  const { files, uriOf } = file.navigation;
  const beside = files.list(folder).filter((it) =>
    posix.dirname(it) === folder && /\.ya?ml$/i.test(it)
  )
    .map((it) => file.other(it)).filter(({ text }) => new RegExp(`^${section}:`, "m").test(text));
  // With several, the folder most likely has a file for each model.
  const shared = beside.length === 1 &&
    !file.names.nodesIn(beside[0].path.replace(/\.ya?ml$/i, ".sql")).some(isRefable);
  if (shared) return appended(beside[0], [], section, [entry]);
  const path = posix.join(folder, `${node.name}.yml`);
  if (files.exists(path)) return appended(file.other(path), [], section, [entry]);
  const start = { line: 0, character: 0 };
  const edits = [{
    range: { start, end: start },
    newText: `${section}:${blockList([entry], 2)}\n`,
  }];
  const uri = uriOf(path);
  return {
    path,
    edit: {
      documentChanges: [{ kind: "create", uri }, { textDocument: { uri, version: null }, edits }],
    },
  };
}

/** A snapshot may be defined by its entry, and have no file besides. */
function propertyFileOf({ names }: EditedFile, node: RefableNode): string | undefined {
  const path = node.patch_path?.split("://")[1] ?? names.fileOf(node)!;
  return /\.ya?ml$/i.test(path) ? posix.normalize(path) : undefined;
}

function itemOf(data: Data, keys: KeyPath, key: string, value: string): KeyPath | undefined {
  const items = dataAt(data, keys);
  const at = Array.isArray(items)
    ? items.findIndex((it) => isRecord(it) && `${it[key]}` === value)
    : -1;
  return at === -1 ? undefined : [...keys, at];
}

function appended(
  file: EditedFile,
  keys: KeyPath,
  key: string,
  items: DataRecord[],
): Addition | undefined {
  const splice = appendToList(file.text, keys, key, items);
  if (!splice) return undefined;
  const { uri, range } = file.locationOf(splice);
  return { path: file.path, edit: { changes: { [uri]: [{ range, newText: splice.text }] } } };
}
