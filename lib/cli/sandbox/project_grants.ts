import { join, relative, resolve, sep } from "node:path";
import { type Grants, isInside, mergeGrants, realPath } from "../../permissions/mod.ts";
import { asMapping, isReadable, peekAt, peekText } from "../project_settings.ts";
import type { Settled } from "../settle_flags.ts";

const PACKAGE_LISTS = ["packages.yml", "dependencies.yml"];

/**
 * Returns what the sandbox holds without any flag. A path that the user typed is taken as it is. A
 * path that the project's files name counts only while it stays inside the project.
 */
export function projectGrants({ flags, choseLogPath }: Settled, cwd: string): Grants {
  const { which, project_dir: root } = flags;
  const profiles = join(flags.profiles_dir, "profiles.yml");
  if (which === "init") {
    const folder = flags.project_name === null ? cwd : resolve(cwd, flags.project_name);
    const write = isInside(cwd, folder) ? withRealPath(folder) : [];
    if (!flags.skip_profile_setup) write.push(...chosenPath(root, profiles));
    return { read: [...write, profiles, ...withRealPath(root)], write };
  }
  const project = peekAt(peekText(join(root, "dbt_project.yml")), /-path|clean-targets/);
  const named = (...paths: unknown[]): string[] =>
    paths.flatMap((path) => typeof path === "string" ? ownPath(root, resolve(root, path)) : []);
  const chosen = (path: string | null): string[] =>
    path === null ? [] : chosenPath(root, resolve(root, path));
  const packages = named("dbt_packages", project["packages-install-path"]);
  const cleanTargets = project["clean-targets"];
  const write = [
    ...named("target", project["target-path"]),
    ...chosen(flags.target_path),
    ...choseLogPath ? chosen(flags.log_path) : named(flags.log_path),
    ...which === "deps" ? [...packages, ...named("package-lock.yml")] : [],
    ...flags.add_package !== null ? named(...PACKAGE_LISTS) : [],
    ...which === "clean" && Array.isArray(cleanTargets) ? named(...cleanTargets) : [],
  ];
  const read = [...withRealPath(root), ...chosenPath(root, profiles), profiles, ...write];
  return mergeGrants({ read, write }, { read: localPackages(root) });
}

function withRealPath(path: string): string[] {
  return [path, realPath(path)];
}

/** A link inside the project is one of the project's files, even on a path that the user typed. */
export function chosenPath(root: string, path: string): string[] {
  return isInside(root, path) ? ownPath(root, path) : withRealPath(path);
}

/** Writing to the whole project, or to git's hooks, would let a package run code later. */
function ownPath(root: string, path: string): string[] {
  const [realRoot, real] = [realPath(root), realPath(path)];
  const parts = relative(realRoot, real).toLowerCase().split(sep);
  const isOwn = isInside(realRoot, real) && real !== realRoot && !parts.includes(".git");
  return isOwn ? [path, real] : [];
}

/** Only folders that really are dbt projects, so that `local: /etc` grants nothing. */
function localPackages(root: string): string[] {
  const folders = new Set([root]);
  const seen = new Set<string>();
  for (const folder of folders) {
    if (seen.has(realPath(folder))) continue;
    seen.add(realPath(folder));
    const entries = PACKAGE_LISTS.flatMap((file) =>
      peekAt(peekText(join(folder, file)), /local/).packages
    );
    for (const { local } of entries.map(asMapping)) {
      if (typeof local !== "string") continue;
      for (const path of [resolve(folder, local), resolve(root, local)]) {
        if (isReadable(join(path, "dbt_project.yml"))) folders.add(path);
      }
    }
  }
  return [...folders, ...seen];
}
