import { SluiceError } from "../../errors/mod.ts";
import { type FileTree, joinPath } from "../../files/mod.ts";
import {
  type Data,
  type DataRecord,
  entriesOf,
  isRecord,
  toStr,
  toValue,
} from "../../python/mod.ts";
import { renderData } from "../context/render_data.ts";
import { duplicateKeys, reportProblems } from "../validation/problem.ts";
import { validateProject } from "../validation/validate_project.ts";
import { asRecord } from "../yaml/parse_option.ts";
import type { KeyPath } from "../yaml/parse_yaml.ts";
import { checkDbtVersion } from "./dbt_version.ts";
import { CONFIG_SECTIONS } from "./config_sections.ts";
import type { ConfigSection, DispatchRule, Project, QueryComment } from "./project.ts";
import { type RawProject, readProjectFile, readSettingsFile } from "./project_files.ts";
import { type LoadSettings, projectScope } from "./settings_renderer.ts";

/** These are rendered later, with more in scope. */
const LATE_KEYS = new Set<unknown>(["on-run-start", "on-run-end", "query-comment", "vars"]);
const HOOK_KEY = /^[+ ]*(?:pre|post)[-_]hook$/;

/** Reads, renders and validates the dbt_project.yml in the folder `root`. */
export function loadProject(tree: FileTree, root: string, settings: LoadSettings): Project {
  const { flags, events, target } = settings;
  const raw = readProjectFile(tree, root, { maxAliased: flags.limits.yaml_expansion });
  const { placeOf } = raw;
  // Without a target nothing is built, and so configs may lack the vars and variables they need.
  const isWanted = (keyPath: KeyPath): boolean =>
    isRenderedNow(keyPath) && (!!target || !CONFIG_SECTIONS.some(({ key }) => key === keyPath[0]));
  const fileVars = readVarsFile(tree, raw);
  const scope = projectScope({ ...settings, cliVars: { ...fileVars, ...settings.cliVars } });
  const data = renderData(raw.data, scope, isWanted, placeOf) as DataRecord;
  // A project for another version of dbt may well have keys that this one lacks.
  if (flags.version_check) checkDbtVersion(data, placeOf, flags);
  const isRoot = root === "";
  const adapter = typeof target?.type === "string" ? target.type : undefined;
  reportProblems([
    ...isRoot ? duplicateKeys(raw) : [],
    ...validateProject({ data, placeOf }, { adapter, withConfigs: isRoot && !!target }),
  ], events);

  const folders = (key: string, fallback: string[]): string[] =>
    (data[key] as string[] | null ?? fallback).map((path) => path.replace(/(?<=.)\/+$/, ""));
  const paths = {
    model_paths: folders("model-paths", folders("source-paths", ["models"])),
    seed_paths: folders("seed-paths", folders("data-paths", ["seeds"])),
    snapshot_paths: folders("snapshot-paths", ["snapshots"]),
    analysis_paths: folders("analysis-paths", ["analyses"]),
    macro_paths: folders("macro-paths", ["macros"]),
    test_paths: folders("test-paths", ["tests"]),
    function_paths: folders("function-paths", ["functions"]),
  };
  const source_paths = [...new Set(Object.values(paths).flat())];
  const target_path = flags.target_path || (data["target-path"] as string | null ?? "target");
  return {
    name: data.name as string,
    version: (data.version ?? null) === null ? null : toStr(toValue(data.version)),
    root,
    profile: data.profile as string | null ?? null,
    ...paths,
    source_paths,
    docs_paths: folders("docs-paths", source_paths),
    osi_paths: isRoot
      ? folders("osi-paths", flags.dbt_version === "1.12" ? osiFolders(tree) : [])
      : [],
    asset_paths: folders("asset-paths", []),
    target_path,
    clean_targets: folders("clean-targets", [target_path]),
    packages_install_path: data["packages-install-path"] as string | null ?? "dbt_packages",
    quoting: quotingOf(asRecord(data.quoting)),
    configs: configTrees(data),
    unrendered_configs: configTrees(raw.data),
    on_run_start: [data["on-run-start"] ?? []].flat() as string[],
    on_run_end: [data["on-run-end"] ?? []].flat() as string[],
    dispatch: (data.dispatch ?? []) as unknown as DispatchRule[],
    vars: { ...asRecord(data.vars), ...fileVars },
    query_comment: queryCommentOf(data["query-comment"]),
    restrict_access: data["restrict-access"] === true,
    flags: asRecord(data.flags),
    config_flags: {
      dbt_version: flags.dbt_version,
      require_corrected_analysis_fqns: flags.require_corrected_analysis_fqns,
    },
    selectors: [],
    ignore: tree.read(joinPath(root, ".dbtignore")) ?? null,
  };
}

/** Unlike those in dbt_project.yml, the vars in vars.yml are there to render that file with. */
function readVarsFile(tree: FileTree, { root, data, placeOf }: RawProject): DataRecord {
  const vars = asRecord(readSettingsFile(tree, joinPath(root, "vars.yml"))?.data.vars);
  if ([vars, asRecord(data.vars)].some((each) => Object.keys(each).length === 0)) return vars;
  throw new SluiceError("Parsing", "Vars are set in both vars.yml and dbt_project.yml", {
    place: placeOf(["vars"]),
    hint: "Move them all into one of the two files.",
  });
}

/** Listed, because on some file systems the two spellings are one folder. */
function osiFolders(tree: FileTree): string[] {
  const found = tree.folders("").filter((name) => name === "osi" || name === "OSI");
  return found.length > 0 ? found : ["osi"];
}

function isRenderedNow(keyPath: KeyPath): boolean {
  return !LATE_KEYS.has(keyPath[0]) && !keyPath.some((key) => HOOK_KEY.test(String(key)));
}

function quotingOf({ project = null, ...rest }: DataRecord): Project["quoting"] {
  const given: DataRecord = { database: project, ...rest };
  const parts = ["database", "schema", "identifier"].filter((key) =>
    typeof given[key] === "boolean"
  );
  return Object.fromEntries(parts.map((key) => [key, given[key]]));
}

function configTrees(data: DataRecord): Record<ConfigSection, DataRecord> {
  const trees = {} as Record<ConfigSection, DataRecord>;
  for (const { section, key } of CONFIG_SECTIONS) {
    trees[section] = { ...trees[section], ...folderLevel(data[key]) };
  }
  return trees;
}

/** A folder may be named "2024", which YAML reads as a number. */
function folderLevel(level: Data | undefined): DataRecord {
  return Object.fromEntries(
    Object.entries(asRecord(level)).map((
      [key, value],
    ) => [key, key[0] !== "+" && entriesOf(value) ? folderLevel(value) : value]),
  );
}

function queryCommentOf(given: Data | undefined): QueryComment {
  const settings = isRecord(given) ? given : { comment: given === undefined ? null : given ?? "" };
  return {
    comment: settings.comment as string | null ?? null,
    append: settings.append as boolean | null ?? null,
    job_label: settings["job-label"] === true,
  };
}
