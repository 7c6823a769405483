import { dirname, join, resolve } from "node:path";
import {
  isReservedName,
  projectTree,
  readProfiles,
  readProjectFile,
  readSettingsFile,
} from "../../config/mod.ts";
import { ADAPTER_TYPES } from "../../databases/mod.ts";
import { didYouMean, SluiceError } from "../../errors/mod.ts";
import { diskTree, fileError } from "../../files/mod.ts";
import { requireAccess } from "../../permissions/mod.ts";
import type { Invocation } from "../../workspace/mod.ts";
import { composeProfile, type NewProfile } from "./compose_profile.ts";
import { starterFiles } from "./starter_files.ts";

/** What `init` has created. */
export interface InitResult {
  /** The folder of the new project. */
  project: string | null;
  /** The profiles.yml that a profile was added to. */
  profiles: string | null;
}

const DEFAULT_NAME = "my_project";

/** Creates a project with a profile. Inside a project, and given no name, only the profile. */
export async function init(
  invocation: Invocation,
): Promise<{ success: boolean; result: InitResult }> {
  const { flags, events } = invocation;
  const isInProject = flags.project_name === null &&
    projectTree(flags, events).exists("dbt_project.yml");
  return { success: true, result: await (isInProject ? addProfile : createProject)(invocation) };
}

async function createProject(invocation: Invocation): Promise<InitResult> {
  const { flags, events, cwd } = invocation;
  const name = await chooseName(invocation);
  const folder = resolve(cwd, name);
  requireAccess({ write: [folder] }, "to create the project");
  if (diskTree(folder).exists("")) {
    events.note(
      `"${name}" already exists here, and was left as it is. Choose another name.`,
      "warn",
    );
    return { project: null, profiles: null };
  }
  if (flags.profile !== null) requireProfile(flags.profile, invocation);
  const wantsProfile = flags.profile === null && !flags.skip_profile_setup;
  const profile = wantsProfile ? await composeProfile(name, invocation) : undefined;
  // A profile without credentials lives in the project, which then builds wherever it is copied.
  const isShared = profile && (!profile.isEmbedded || choseProfilesDir(invocation));
  const profiles = isShared ? saveProfile(name, profile, invocation) : null;
  const files = starterFiles(name, flags.profile ?? name);
  if (profile && !isShared) files["profiles.yml"] = profile.text;
  for (const [path, text] of Object.entries(files)) {
    write(join(folder, path), text, { createNew: true });
  }
  events.note(`Created the project "${name}". To build it:\n\n  cd ${name}\n  sluice build\n`);
  return {
    project: folder,
    profiles: "profiles.yml" in files ? join(folder, "profiles.yml") : profiles,
  };
}

async function addProfile(invocation: Invocation): Promise<InitResult> {
  const { flags, events } = invocation;
  const nothing = { project: null, profiles: null };
  if (flags.profile !== null) {
    throw new SluiceError(
      "Usage",
      "--profile is for a new project, and this folder has one already",
      {
        hint: "Change `profile` in dbt_project.yml instead.",
      },
    );
  }
  if (flags.skip_profile_setup) return nothing;
  const tree = projectTree(flags, events);
  const { data: { profile: name }, placeOf } = readProjectFile(tree);
  if (typeof name !== "string") {
    throw new SluiceError("Runtime", "The project names no profile to set up", {
      place: placeOf(["profile"]),
      hint: "Add `profile: <name>`, or give `init` the name of a new project.",
    });
  }
  if (keepsProfile(name, invocation)) return nothing;
  const profile = await composeProfile(
    name,
    invocation,
    readSettingsFile(tree, "profile_template.yml"),
  );
  return { project: null, profiles: saveProfile(name, profile, invocation) };
}

async function chooseName({ flags, events, ask }: Invocation): Promise<string> {
  let name = flags.project_name;
  while (true) {
    name ??= (await ask?.(`Name of the project [${DEFAULT_NAME}]:`))?.trim() || DEFAULT_NAME;
    const isTaken = isReservedName(name) || name === "dbt" ||
      ADAPTER_TYPES.some((type) => name === `dbt_${type}`);
    if (/^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) && !isTaken) return name;
    const message = `"${name}" cannot be the name of a project`;
    const hint = isTaken
      ? "Templates use that name already."
      : "Use letters, digits and underscores, with no digit first.";
    if (!ask) throw new SluiceError("Usage", message, { hint });
    events.note(`${message}. ${hint}`);
    name = null;
  }
}

function choseProfilesDir({ flags, env }: Invocation): boolean {
  return flags.invocation_command.includes("--profiles-dir") ||
    ["DBT_PROFILES_DIR", "DBT_ENGINE_PROFILES_DIR"].some((name) => env.get(name));
}

function requireProfile(name: string, invocation: Invocation): void {
  const names = Object.keys(readProfiles(invocation)?.data ?? {});
  if (names.includes(name)) return;
  throw new SluiceError("Runtime", `Could not find the profile "${name}"`, {
    place: { path: join(invocation.flags.profiles_dir, "profiles.yml") },
    hint: didYouMean(name, names) ?? "Leave --profile out to have one created.",
  });
}

/** Tells whether the profile exists already, and says so. */
function keepsProfile(name: string, invocation: Invocation): boolean {
  const file = readProfiles(invocation);
  if (!file || !Object.hasOwn(file.data, name)) return false;
  invocation.events.note(`${file.path} has a profile "${name}" already, which was left as it is`);
  return true;
}

/** Appends to profiles.yml, so that what it holds stays as it is written. */
function saveProfile(name: string, profile: NewProfile, invocation: Invocation): string | null {
  const { flags, events } = invocation;
  if (keepsProfile(name, invocation)) return null;
  const path = join(flags.profiles_dir, "profiles.yml");
  const before = diskTree(flags.profiles_dir).readBytes("profiles.yml");
  // Lines can be added only to a block mapping in UTF-8 that starts at the left margin.
  const firstLine = /^(?![#\n\r]|---).*\S.*/m.exec(new TextDecoder().decode(before))?.[0] ?? "";
  if (before?.includes(0) || /^[\s{]/.test(firstLine.replace(/^\s*#.*/, ""))) {
    throw new SluiceError("Runtime", `Cannot add a profile to ${path} without rewriting it`, {
      hint: "Add the profile by hand, and run again with --skip-profile-setup.",
    });
  }
  requireAccess({ write: [path] }, "to save the profile");
  write(path, before?.length ? `\n${profile.text}` : profile.text, {
    append: true,
    ...!before && { mode: 0o600 },
  });
  events.note(`Added the profile "${name}" to ${path}`);
  return path;
}

function write(path: string, text: string, options: Deno.WriteFileOptions): void {
  try {
    try {
      Deno.writeTextFileSync(path, text, options);
    } catch (thrown) {
      if (!(thrown instanceof Deno.errors.NotFound)) throw thrown;
      Deno.mkdirSync(dirname(path), { recursive: true });
      Deno.writeTextFileSync(path, text, options);
    }
  } catch (thrown) {
    throw fileError("write", path, thrown);
  }
}
