import { resolve } from "node:path";
import type { EventBus } from "../events/mod.ts";
import { type FileTree, joinPath } from "../files/mod.ts";
import { isInside } from "../permissions/mod.ts";

/** Where a project keeps its assets, and where they are to go. */
export interface AssetPlaces {
  tree: FileTree;
  projectRoot: string;
  assetPaths: readonly string[];
  targetFolder: string;
}

/** Returns the files of the `asset-paths`, each of which keeps its path in the target folder. */
export function listAssets(places: AssetPlaces, events: EventBus): string[] {
  const { tree, projectRoot, assetPaths, targetFolder } = places;
  const files = assetPaths.flatMap((path) => {
    const folder = resolve(projectRoot, path);
    const copy = resolve(targetFolder, path);
    // The whole project would put profiles.yml on the site, and "../x" would be written beside it.
    const isApart = !isInside(folder, targetFolder) && !isInside(folder, projectRoot);
    if (isApart && isInside(projectRoot, folder) && isInside(targetFolder, copy)) {
      return tree.list(joinPath(path));
    }
    events.warn(
      "AssetPathIgnored",
      `The asset path "${path}" is left out of the site. ` +
        "Name a folder inside the project that does not hold the target folder.",
      { path: "dbt_project.yml" },
    );
    return [];
  });
  return [...new Set(files)];
}
