import type { SiteResource } from "../../lib/site/site_data.ts";
import type { Project } from "../project/project.ts";
import { TYPE_ORDER, TYPES } from "../project/resource_types.ts";
import { compareNames } from "../text/format.ts";

/** A branch of the sidebar's tree. */
export interface Folder {
  name: string;
  folders: Map<string, Folder>;
  leaves: Leaf[];
  /** The ids of all resources below it. */
  ids: Set<string>;
}

/** A resource under the name that it has in its folder. */
export interface Leaf {
  name: string;
  resource: SiteResource;
}

/** The ways in which the sidebar arranges resources. */
export const ARRANGEMENTS = ["Project", "Database"] as const;

/** One way of arranging resources. */
export type Arrangement = typeof ARRANGEMENTS[number];

/** Each gives a resource's folders and then its name, or nothing to leave it out. */
const PLACES: Record<Arrangement, (resource: SiteResource, root: string) => string[] | undefined> =
  {
    Project(resource, root): string[] | undefined {
      const { resource_type: type, package_name, source_name, original_file_path: path } = resource;
      // A generic test is found on the page of what it tests.
      if (resource.test_metadata) return undefined;
      const top = [...package_name === root ? [] : ["Packages", package_name], TYPES[type].plural];
      if (source_name !== undefined) return [...top, source_name, resource.name];
      const folders = /\.ya?ml$/.test(path) ? [] : path.split(/[\\/]/).slice(1, -1);
      return [...top, ...folders, resource.title];
    },
    Database: ({ relation }) =>
      relation && [...relation.database ? [relation.database] : [], relation.schema, relation.name],
  };

const HEADINGS = [...TYPE_ORDER.map((type) => TYPES[type].plural), "Packages"];

/** Returns the tree of a project's resources. */
export function arrange(project: Project, arrangement: Arrangement): Folder {
  const root = emptyFolder("");
  for (const resource of project.visible) {
    const place = PLACES[arrangement](resource, project.data.project.name);
    if (!place) continue;
    let folder = root;
    for (const name of place.slice(0, -1)) {
      if (!folder.folders.has(name)) folder.folders.set(name, emptyFolder(name));
      folder = folder.folders.get(name)!;
      folder.ids.add(resource.unique_id);
    }
    folder.leaves.push({ name: place.at(-1)!, resource });
  }
  return root;
}

/** Returns what is directly in a folder: its folders, then its resources. */
export function contentOf({ folders, leaves }: Folder): (Folder | Leaf)[] {
  const byName = (a: Folder | Leaf, b: Folder | Leaf): number => compareNames(a.name, b.name);
  const rank = ({ name }: Folder): number => HEADINGS.indexOf(name);
  return [
    ...[...folders.values()].sort((a, b) => rank(a) - rank(b) || byName(a, b)),
    ...leaves.toSorted(byName),
  ];
}

function emptyFolder(name: string): Folder {
  return { name, folders: new Map(), leaves: [], ids: new Set() };
}
