import { join, resolve } from "node:path";
import { loadProject, type Project, projectTree } from "../config/mod.ts";
import { SluiceError } from "../errors/mod.ts";
import { fileError, isMissing } from "../files/mod.ts";
import { isInside, realPath, requireAccess } from "../permissions/mod.ts";
import { type Invocation, loadSettings } from "../workspace/mod.ts";

/** Deletes the folders in `clean-targets`, and returns those that were there. */
export async function clean(
  invocation: Invocation,
): Promise<{ success: boolean; result: string[] }> {
  const { flags, events } = invocation;
  const project = loadProject(projectTree(flags, events), "", loadSettings(invocation));
  const root = realPath(flags.project_dir);
  const folders = project.clean_targets.map((target) => checkedFolder(target, root, project));
  requireAccess({ write: folders }, "to delete the clean-targets");
  const { clean_targets: targets, packages_install_path: installPath } = project;
  if (targets.includes("dbt_modules") && !targets.includes(installPath)) {
    const message =
      `Packages are in ${installPath} now. List it in clean-targets, not dbt_modules.`;
    events.deprecate("PackageInstallPathDeprecation", message, { path: "dbt_project.yml" });
  }
  const deleted: string[] = [];
  for (const folder of folders) {
    if (!await deleteFolder(folder)) continue;
    events.note(`Cleaned ${folder}`);
    deleted.push(folder);
  }
  events.note("Finished cleaning");
  return { success: true, result: deleted };
}

function checkedFolder(target: string, root: string, project: Project): string {
  const folder = realPath(resolve(root, target));
  const holds = (path: string): boolean => isInside(folder, realPath(resolve(root, path)));
  const objection = !isInside(root, folder)
    ? "it is outside the project"
    : ["", ...project.source_paths].some(holds)
    ? "it holds the project's source files"
    : isInside(join(root, ".git"), folder)
    ? "it belongs to git"
    : undefined;
  if (!objection) return folder;
  throw new SluiceError("Runtime", `Will not clean "${target}": ${objection}`, {
    place: { path: "dbt_project.yml" },
    hint: "Remove it from clean-targets. Nothing was deleted.",
  });
}

/** Links inside the folder are removed, never followed. As in dbt, a file is left alone. */
async function deleteFolder(folder: string): Promise<boolean> {
  try {
    if (!(await Deno.lstat(folder)).isDirectory) return false;
    await Deno.remove(folder, { recursive: true });
    return true;
  } catch (thrown) {
    if (isMissing(thrown)) return false;
    throw fileError("write", folder, thrown);
  }
}
