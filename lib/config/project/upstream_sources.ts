import { posix } from "node:path";
import { type Place, SluiceError } from "../../errors/mod.ts";
import type { FileTree } from "../../files/mod.ts";
import { checkSchema } from "../validation/check_schema.ts";
import { reportProblems } from "../validation/problem.ts";
import { parseYaml } from "../yaml/parse_yaml.ts";
import { readSettingsFile } from "./project_files.ts";
import type { LoadSettings } from "./settings_renderer.ts";

/** Where to find the manifest of another project. */
export interface UpstreamSource {
  name: string;
  /** A path in the tree, or a URL. dependencies.yml may give none. */
  location?: string;
  optional?: boolean;
  included_packages?: string[];
  excluded_packages?: string[];
  place: Place;
}

type Settings = Pick<LoadSettings, "env" | "events" | "flags">;
type LoomEntry = Omit<UpstreamSource, "place"> & { type: string; config: { path?: string } };

/** A line that is only a comment is passed over, so that it asks for no variable. */
const VARIABLE = /^[ \t]*#.*|\$(\w+)|\$\{([^}]+)\}/gm;
const HAS_SCHEME = /^[a-z][a-z\d+.-]*:\/\//i;

/** Reads the `projects` of dependencies.yml. As in dbt, the file is not rendered. */
export function readProjectSources(tree: FileTree, { events, flags }: Settings): UpstreamSource[] {
  const options = { secret: true, maxAliased: flags.limits.yaml_expansion };
  const file = readSettingsFile(tree, "dependencies.yml", options);
  if (!file?.data.projects) return [];
  const { placeOf, data: { projects } } = file;
  reportProblems(checkSchema("packages", { data: { projects }, placeOf }, options), events);
  return (projects as { name: string; path?: string }[]).map(({ name, path }, at) => ({
    name,
    location: path,
    place: placeOf(["projects", at, "name"]),
  }));
}

/** Reads the config of dbt-loom at `path`, if it exists. Its relative paths start from `folder`. */
export function readLoomSources(
  tree: FileTree,
  path: string,
  folder: string,
  { env, events, flags }: Settings,
): UpstreamSource[] | undefined {
  const text = tree.read(path)?.replace(
    VARIABLE,
    (comment, plain?: string, braced?: string) =>
      plain ?? braced ? env.get((plain ?? braced)!) ?? "" : comment,
  );
  if (text === undefined) return undefined;
  // A URL may hold a token.
  const options = { secret: true, maxAliased: flags.limits.yaml_expansion };
  const { data, placeOf } = parseYaml({ path, text }, options);
  reportProblems(checkSchema("loom", { data: data ?? {}, placeOf }, options), events);
  const { manifests } = data as unknown as { manifests: LoomEntry[] };
  return manifests.map((entry, at) => {
    const { name, type, config, optional, included_packages, excluded_packages } = entry;
    const refusal = (key: string, message: string, hint: string): SluiceError =>
      new SluiceError("Dependency", message, { place: placeOf(["manifests", at, key]), hint });
    if (type !== "file") {
      throw refusal(
        "type",
        `Sluice cannot read the manifest of "${name}" from a source of type "${type}"`,
        'Download it first, and name the file or its URL under "type: file".',
      );
    }
    if (!config.path) {
      throw refusal("config", `The manifest of "${name}" has no "path"`, "Name its file or URL.");
    }
    if (included_packages?.length && excluded_packages?.length) {
      throw refusal(
        "excluded_packages",
        `"${name}" has both included_packages and excluded_packages`,
        "Keep one of the two.",
      );
    }
    const isAsWritten = HAS_SCHEME.test(config.path) || /^(?:[\\/]|[a-z]:)/i.test(config.path);
    return {
      ...{ name, optional: optional === true, included_packages, excluded_packages },
      location: isAsWritten ? config.path : posix.join(folder, config.path),
      place: placeOf(["manifests", at, "name"]),
    };
  });
}
