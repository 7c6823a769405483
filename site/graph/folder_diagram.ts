import type { SiteResource } from "../../lib/site/site_data.ts";
import type { Project } from "../project/project.ts";
import { TYPES } from "../project/resource_types.ts";
import { formatCount } from "../text/format.ts";
import { type Box, type Diagram, distinctEdges } from "./diagram.ts";

/** Names the folder that a resource is drawn in when there are too many to draw each. */
export function folderOf(project: Project, resource: SiteResource): string {
  const { package_name, source_name, original_file_path: path, resource_type: type } = resource;
  const folder = source_name !== undefined
    ? `source ${source_name}`
    : /\.ya?ml$/.test(path)
    ? TYPES[type].plural.toLowerCase()
    : path.split(/[\\/]/).slice(0, -1).join("/") || ".";
  return package_name === project.data.project.name ? folder : `${package_name}: ${folder}`;
}

/** Returns a diagram with one box for each folder of the resources. */
export function folderDiagram(project: Project, resources: readonly SiteResource[]): Diagram {
  const folders = new Map(resources.map((it) => [it.unique_id, folderOf(project, it)]));
  const members = Map.groupBy(resources, ({ unique_id: id }) => folders.get(id)!);
  const boxes = Array.from(members, ([id, all]): Box => {
    const { label, plural, hue } = TYPES[all[0].resource_type];
    const isMixed = all.some(({ resource_type: type }) => type !== all[0].resource_type);
    const what = isMixed ? "resources" : all.length === 1 ? label : plural;
    const subtitle = `${formatCount(all.length)} ${what.toLowerCase()}`;
    return { id, title: id, subtitle, icon: "folder", color: `var(--${hue})`, rows: [] };
  });
  const edges = [...folders].flatMap(([id, to]) =>
    project.graph.parents(id).flatMap((parent) => {
      const from = folders.get(parent);
      return from === undefined || from === to ? [] : [{ from, to }];
    })
  );
  return { boxes, edges: distinctEdges(edges), columnEdges: [] };
}
