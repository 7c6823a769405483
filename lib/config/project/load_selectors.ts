import type { FileTree } from "../../files/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import { renderData } from "../context/render_data.ts";
import { checkSchema } from "../validation/check_schema.ts";
import { reportProblems } from "../validation/problem.ts";
import type { SelectorEntry } from "./project.ts";
import { readSettingsFile } from "./project_files.ts";
import { type LoadSettings, projectScope } from "./settings_renderer.ts";

/** Reads, renders and validates the root project's selectors.yml. */
export function loadSelectors(tree: FileTree, settings: LoadSettings): SelectorEntry[] {
  const maxAliased = settings.flags.limits.yaml_expansion;
  const file = readSettingsFile(tree, "selectors.yml", { maxAliased });
  if (!file || Object.keys(file.data).length === 0) return [];
  const { placeOf } = file;
  const data = renderData(file.data, projectScope(settings), undefined, placeOf) as DataRecord;
  reportProblems(checkSchema("selectors", { data, placeOf }), settings.events);
  const selectors = data.selectors as unknown as SelectorEntry[];
  const [first, second] = selectors.filter((selector) => selector.default === true);
  if (second) {
    reportProblems([{
      message: `Both "${first.name}" and "${second.name}" are the default selector`,
      place: placeOf(["selectors", selectors.indexOf(second), "default"]),
      hint: "Keep `default: true` on one of them.",
    }], settings.events);
  }
  return selectors.map((selector, at) => ({ ...selector, _place: placeOf(["selectors", at]) }));
}
