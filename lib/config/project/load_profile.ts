import { join } from "node:path";
import { didYouMean, type Place, SluiceError } from "../../errors/mod.ts";
import type { FileTree } from "../../files/mod.ts";
import { type DataRecord, entriesOf, toStr, toValue } from "../../python/mod.ts";
import { mapScalars } from "../context/render_data.ts";
import { checkSchema } from "../validation/check_schema.ts";
import { reportProblems } from "../validation/problem.ts";
import { asRecord } from "../yaml/parse_option.ts";
import { type PlaceOf, placesBelow } from "../yaml/parse_yaml.ts";
import {
  projectTree,
  readProjectFile,
  readSettingsFile,
  type SettingsFile,
} from "./project_files.ts";
import { type LoadSettings, namesSecret, renderWithSecrets } from "./settings_renderer.ts";

/** The chosen target of the chosen profile. */
export interface Profile {
  profile_name: string;
  target_name: string;
  threads: number;
  /** Rendered, with `type` and without `threads`. It holds secrets. */
  output: DataRecord & { type: string };
  /** Where the target is written. */
  place: Place;
}

/** Reads the profiles.yml in `--profiles-dir`, if there is one. */
export function readProfiles(
  { flags, events }: Pick<LoadSettings, "flags" | "events">,
): SettingsFile | undefined {
  return readSettingsFile(
    projectTree(flags, events, flags.profiles_dir),
    join(flags.profiles_dir, "profiles.yml"),
    { secret: true, verbatim: true, maxAliased: flags.limits.yaml_expansion },
  );
}

/**
 * Loads the target that the flags and the project in `tree` ask for. Only that one is rendered.
 * A project that is not on a disk brings its own profiles.yml.
 */
export function loadProfile(tree: FileTree, settings: LoadSettings): Profile {
  const { flags, events } = settings;
  const profile_name = flags.profile ?? projectsProfile(tree, settings);
  const own = tree.root ? undefined : readSettingsFile(tree, "profiles.yml", { secret: true });
  const file = own ?? readProfiles(settings);
  if (!file) {
    throw new SluiceError("Runtime", `There is no profiles.yml in "${flags.profiles_dir}"`, {
      hint: "Pass its folder as --profiles-dir, or create one with `sluice init`.",
    });
  }
  const profile = choose("profile", profile_name, file.data, file.placeOf);
  const placeOf = placesBelow(file.placeOf, [profile_name]);
  if (!entriesOf(profile.outputs)) {
    throw new SluiceError("Runtime", `The profile "${profile_name}" has no outputs`, {
      place: placeOf([]),
      hint: "List its targets by name under `outputs:`.",
    });
  }
  const target_name = flags.target ?? renderName(profile, "target", placeOf, settings) ?? "default";
  const written = choose(
    "target",
    target_name,
    asRecord(profile.outputs),
    placesBelow(placeOf, ["outputs"]),
  );

  const placeInOutput = placesBelow(placeOf, ["outputs", target_name]);
  const data = renderWithSecrets(written, placeInOutput, settings) as DataRecord;
  mapScalars(data, (scalar, keyPath) => {
    if (typeof scalar === "string" && keyPath.some(namesSecret)) events.addSecret(scalar);
    return scalar;
  });
  if (flags.threads !== null) data.threads = flags.threads;
  reportProblems(checkSchema("output", { data, placeOf: placeInOutput }, { secret: true }), events);
  const { threads, ...output } = data;
  return {
    profile_name,
    target_name,
    threads: Number(toStr(toValue(threads ?? 1))),
    output: output as Profile["output"],
    place: placeInOutput([]),
  };
}

function projectsProfile(tree: FileTree, settings: LoadSettings): string {
  const maxAliased = settings.flags.limits.yaml_expansion;
  const { data, placeOf, path } = readProjectFile(tree, "", { maxAliased });
  const name = renderName(data, "profile", placeOf, settings);
  if (name !== undefined) return name;
  throw new SluiceError("Runtime", "The project names no profile", {
    place: { path },
    hint: "Add `profile: <name>` with a name from profiles.yml, or pass --profile.",
  });
}

function renderName(
  data: DataRecord,
  key: string,
  placeOf: PlaceOf,
  settings: LoadSettings,
): string | undefined {
  const name = renderWithSecrets(data[key] ?? null, placesBelow(placeOf, [key]), settings);
  return name === null ? undefined : toStr(toValue(name));
}

function choose(what: string, name: string, among: DataRecord, placeOf: PlaceOf): DataRecord {
  if (!Object.hasOwn(among, name)) {
    const names = Object.keys(among);
    const known = names.length ? `The ${what}s are: ${names.join(", ")}.` : "Add it.";
    throw new SluiceError("Runtime", `Could not find the ${what} "${name}"`, {
      place: placeOf([]),
      hint: didYouMean(name, names) ?? known,
    });
  }
  if (entriesOf(among[name])) return asRecord(among[name]);
  throw new SluiceError("Runtime", `The ${what} "${name}" has no settings`, {
    place: placeOf([name]),
    hint: "Write them below its name, indented.",
  });
}
