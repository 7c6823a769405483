import { readProfiles, readProjectFile } from "../config/mod.ts";
import { SluiceError } from "../errors/mod.ts";
import { joinPath } from "../files/mod.ts";
import { ancestors, descendants, memberOf } from "../graph/mod.ts";
import { type ManifestNode, searchName } from "../manifest/mod.ts";
import { isRecord } from "../python/mod.ts";
import type { EditedFile } from "./edited_file.ts";
import { dataAt } from "./edits/yaml_text.ts";
import type { LiveProject } from "./live_project.ts";
import type { Neighbourhood, ProjectInfo, ResourceInfo } from "./protocol.ts";

/** More than these cannot be read at a glance. */
const MOST_NEIGHBOURS = 60;

export async function projectInfo(project: LiveProject): Promise<ProjectInfo> {
  const { parsed, files } = await project.snapshot();
  const propertyFolders = parsed?.workspace.projects.root.source_paths.map((it) => joinPath(it));
  try {
    const invocation = project.invocationFor(files);
    const loaded = parsed?.workspace.profile;
    // A target that cannot be loaded must not keep another from being chosen.
    const name = loaded?.profile_name ?? invocation.flags.profile ??
      readProjectFile(files).data.profile;
    const outputs = dataAt(readProfiles(invocation)?.data, [String(name), "outputs"]);
    const target = loaded?.target_name ?? invocation.flags.target ?? undefined;
    return { targets: isRecord(outputs) ? Object.keys(outputs) : [], target, propertyFolders };
  } catch (thrown) {
    // The diagnostics say why.
    if (thrown instanceof SluiceError) return { targets: [], propertyFolders };
    throw thrown;
  }
}

export function resourceInfo(file: EditedFile, offset: number): ResourceInfo {
  const node = nodeOf(file, offset);
  const ctes = /\.sql$/i.test(file.path) ? file.outline.ctes() : [];
  const current = ctes.findLastIndex(({ start, end }) => start <= offset && offset <= end);
  return {
    name: searchName(node),
    selector: selectorOf(node),
    ctes: ctes.map(({ name }) => ({ name: file.textOf(name), position: file.rangeOf(name).start })),
    currentCte: current === -1 ? undefined : current,
  };
}

export function neighbourhood(file: EditedFile, offset: number): Neighbourhood {
  const { unique_id: id } = nodeOf(file, offset);
  const { graph, manifest } = file.names.parsed;
  if (!graph) {
    throw new SluiceError("Compilation", "The project has a cycle", {
      hint: "Fix what the diagnostics show.",
    });
  }
  const within = (depth: number): string[] =>
    [...ancestors(graph, [id], depth), ...descendants(graph, [id], depth)].filter((it) =>
      !/^(unit_)?test\./.test(it)
    );
  const all = within(Infinity);
  const shown = new Set([id]);
  for (
    let depth = 1;
    shown.size <= Math.min(MOST_NEIGHBOURS, all.length) && depth <= all.length;
    depth++
  ) {
    for (const other of within(depth)) if (shown.size <= MOST_NEIGHBOURS) shown.add(other);
  }
  const nodes = graph.order.filter((id) => shown.has(id)).map((id) => {
    const member = memberOf(manifest, id)!;
    return {
      id,
      name: searchName(member),
      type: member.resource_type,
      uri: file.navigation.uriOf(file.names.fileOf(member)!),
      parents: graph.parents(id).filter((parent) => shown.has(parent)),
    };
  });
  return { id, nodes, omitted: all.length + 1 - shown.size };
}

function nodeOf(file: EditedFile, offset: number): ManifestNode {
  const node = file.nodeAt(offset) ??
    file.names.nodesIn(file.path).find((it) => !("test_metadata" in it));
  if (node) return node;
  throw new SluiceError(
    "Usage",
    `"${file.path}" is no enabled model, seed, snapshot, analysis or test`,
    {
      hint: "Open the file of one.",
    },
  );
}

/** A bare name would also select a folder or a package that is called the same. */
function selectorOf({ fqn, resource_type, original_file_path }: ManifestNode): string {
  const pattern = (text: string): string => text.replace(/[^\p{L}\p{N}_.-]/gu, "?");
  const file = original_file_path.slice(original_file_path.lastIndexOf("/") + 1);
  return `fqn:${pattern(fqn.join("."))},file:${pattern(file)},resource_type:${resource_type}`;
}
