import { type KeyPath, parseYaml } from "../../config/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import { type ManifestNode, subjectOf } from "../../manifest/mod.ts";
import { type Data, isRecord } from "../../python/mod.ts";
import type { EditedFile } from "../edited_file.ts";
import type { Span } from "../template_spans.ts";
import { dataAt } from "./yaml_text.ts";

/** Finds a node's bare name in dbt_project.yml, where it is a key, and in selectors.yml. */
export function namesInSettings(file: EditedFile, node: ManifestNode): Span[] {
  if (file.path !== "dbt_project.yml" && file.path !== "selectors.yml") return [];
  const { data, placeOf } = parseYaml(file);
  const isConfig = file.path === "dbt_project.yml";
  const places = isConfig
    ? configKeys(file, data, node).map((keys) => placeOf(keys, "key"))
    : selectorValues(data, []).map((keys) => placeOf(keys, "value"));
  const pattern = new RegExp(`(?<=^|[\\s,@+]|fqn:)${RegExp.escape(node.name)}(?=$|[\\s,+])`, "g");
  const starts = places.flatMap(({ line = 1, column = 1, length = 0 }) => {
    const start = file.offsetAt({ line: line - 1, character: column - 1 });
    const found = file.textOf({ start, end: start + length }).matchAll(pattern);
    return Array.from(found, ({ index }) => start + index);
  });
  // An anchor's text is met again through each alias.
  return Array.from(new Set(starts), (start) => ({ start, end: start + node.name.length }));
}

function configKeys({ names }: EditedFile, data: Data, node: ManifestNode): KeyPath[] {
  const fqn = node.fqn.slice(0, node.fqn.lastIndexOf(node.name) + 1);
  const keys = [`${node.resource_type}s`, ...fqn];
  if (dataAt(data, keys) === undefined) return [];
  const sharer = Object.values(names.manifest.nodes).find((it) =>
    it.resource_type === node.resource_type && it.name !== node.name &&
    fqn.every((part, at) => it.fqn[at] === part)
  );
  if (!sharer) return [keys];
  throw new SluiceError(
    "Usage",
    `In dbt_project.yml, "${node.name}" also configures ${subjectOf(sharer)}`,
    {
      hint: "Move the config into the model's own file first.",
    },
  );
}

/** Lists the strings that select by name. */
function selectorValues(data: Data, keys: KeyPath): KeyPath[] {
  if (typeof data === "string") return [keys];
  if (Array.isArray(data)) return data.flatMap((item, at) => selectorValues(item, [...keys, at]));
  if (!isRecord(data)) return [];
  const nested = ["selectors", "definition", "union", "intersection", "exclude", "fqn"];
  return [...nested, ...data.method === "fqn" ? ["value"] : []]
    .flatMap((key) => selectorValues(data[key], [...keys, key]));
}
