import { relative, resolve, sep } from "node:path";
import { readLoomSources, readProjectSources, type UpstreamSource } from "../../config/mod.ts";
import { type FileTree, setting } from "../../files/mod.ts";
import type { Upstream } from "../../parser/mod.ts";
import { isGranted, requireAccess } from "../../permissions/mod.ts";
import type { Invocation } from "../invocation.ts";

const LOOM_FILE = "dbt_loom.config.yml";

/** Reads the other projects that dbt-loom's config and dependencies.yml name, if they name any. */
export async function loadUpstream(
  rootName: string,
  tree: FileTree,
  invocation: Invocation,
): Promise<Upstream | undefined> {
  const loom = findLoomSources(tree, invocation);
  const sources = [...loom?.sources ?? [], ...readProjectSources(tree, invocation)];
  if (!loom && sources.length === 0) return undefined;
  const { readUpstream } = await import("./read_upstream.ts");
  const upstream = await readUpstream(sources, rootName, tree, invocation);
  return loom ? { ...upstream, files: [loom.path, ...upstream.files] } : upstream;
}

/** dbt-loom goes by the working folder. Sluice looks in the project's first, where editors start. */
function findLoomSources(
  tree: FileTree,
  invocation: Invocation,
): { path: string; sources: UpstreamSource[] } | undefined {
  const { cwd, env, flags: { project_dir: root } } = invocation;
  const inTree = (path: string): string => relative(root, resolve(cwd, path)).replaceAll(sep, "/");
  const read = (path: string, folder: string) => {
    const sources = readLoomSources(tree, path, folder, invocation);
    return sources && { path, sources };
  };
  const named = setting(env, "DBT_LOOM_CONFIG");
  if (named) {
    requireAccess({ read: [resolve(cwd, named)] }, "to read DBT_LOOM_CONFIG");
    return read(inTree(named), inTree(".")) ?? { path: inTree(named), sources: [] };
  }
  const looksFurther = inTree(".") !== "" && isGranted("read", resolve(cwd, LOOM_FILE));
  return read(LOOM_FILE, "") ?? (looksFurther ? read(inTree(LOOM_FILE), inTree(".")) : undefined);
}
