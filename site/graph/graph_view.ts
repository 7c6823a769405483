import type { ColumnRef, SiteResource } from "../../lib/site/site_data.ts";
import type { Project } from "../project/project.ts";
import { isTest } from "../project/resource_types.ts";
import type { Selection } from "../project/select.ts";
import { formatCount } from "../text/format.ts";
import { type ColumnPath, columnPath } from "../project/column_path.ts";
import { type Diagram, diagramOf } from "./diagram.ts";
import { folderDiagram, folderOf } from "./folder_diagram.ts";

/** More boxes than this take long to lay out. */
const MOST_BOXES = 200;
/** About as many boxes as a screen holds at a size that can be read. */
const FEW_BOXES = 40;

/** What narrows or widens a selection on the graph page. */
export interface GraphSettings {
  tests: boolean;
  /** Keeps only this folder's resources. */
  folder?: string;
  /** Draws a box for each folder. */
  grouped: boolean;
  /** What to stay near, if not everything can be drawn. */
  focus?: string;
  column?: ColumnRef;
}

/** What the graph page draws. */
export interface GraphView {
  diagram: Diagram;
  path?: ColumnPath;
  /** How much is drawn, in words. */
  caption: string;
}

/** Returns the selected resources that belong on the graph. */
export function drawable(
  project: Project,
  selection: Selection,
  { tests, folder }: Pick<GraphSettings, "tests" | "folder">,
): SiteResource[] {
  // Tests come along with what they test, and would crowd it out.
  const showsTests = tests || selection.resources.every(isTest);
  return selection.resources.filter((resource) =>
    resource.resource_type !== "operation" && (showsTests || !isTest(resource)) &&
    (!folder || folderOf(project, resource) === folder)
  );
}

/** Tells whether so many resources can all be drawn. */
export function fitsWhole(resources: readonly SiteResource[]): boolean {
  return resources.length <= MOST_BOXES;
}

/** Tells whether so many resources are better seen by folder, and lie in several. */
export function isWorthGrouping(project: Project, resources: readonly SiteResource[]): boolean {
  if (resources.length <= FEW_BOXES) return false;
  const { size } = new Set(resources.map((resource) => folderOf(project, resource)));
  return size > 1 && size <= MOST_BOXES;
}

/** Draws the resources or their folders. Of too many resources, it draws those nearest to the focus. */
export function graphView(
  project: Project,
  selected: readonly SiteResource[],
  { focus, column, grouped }: Pick<GraphSettings, "focus" | "column" | "grouped">,
): GraphView {
  const path = column && columnPath(project, column);
  const onPath = project.resources(path?.columns.keys() ?? []);
  const all = [...new Set([...selected, ...onPath])];
  const total = `${formatCount(all.length)} ${all.length === 1 ? "node" : "nodes"}`;
  if (grouped) {
    const caption = `${total}, by folder. Open a folder, or narrow the selection.`;
    return { diagram: folderDiagram(project, all), caption };
  }
  if (fitsWhole(all)) return { diagram: diagramOf(project, all, path), path, caption: total };
  const drawn = (path ? onPath : nearest(project, all, focus)).slice(0, MOST_BOXES);
  const caption = `${drawn.length} of ${total}. Narrow the selection to see others.`;
  return { diagram: diagramOf(project, drawn, path), path, caption };
}

/** Orders resources by their distance from `focus`. What is not connected to it comes last. */
function nearest(project: Project, all: readonly SiteResource[], focus?: string): SiteResource[] {
  const ids = new Set(all.map(({ unique_id }) => unique_id));
  const found = new Set<string>();
  for (const start of [focus ?? "", ...ids]) {
    if (!ids.has(start) || found.has(start)) continue;
    const reached = new Set([start]);
    for (const id of reached) {
      if (found.add(id).size >= MOST_BOXES) return project.resources(found);
      for (const next of [...project.graph.parents(id), ...project.graph.children(id)]) {
        if (ids.has(next)) reached.add(next);
      }
    }
  }
  return project.resources(found);
}
