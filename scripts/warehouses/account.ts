import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { loadProfile, type Profile } from "../../lib/config/mod.ts";
import { EventBus } from "../../lib/events/mod.ts";
import { diskTree, processEnv } from "../../lib/files/mod.ts";
import { defaultFlags } from "../../lib/flags/mod.ts";

/** Reads a target from the user's profiles.yml, as a command would. */
export function accountOutput(
  profile: string,
  target: string | undefined,
  folder: string = Deno.env.get("DBT_PROFILES_DIR") ?? join(homedir(), ".dbt"),
): Profile["output"] {
  const profiles_dir = resolve(folder);
  const flags = defaultFlags("debug", { profile, target: target ?? null, profiles_dir });
  const settings = { flags, env: processEnv(), events: new EventBus(), cliVars: {} };
  return loadProfile(diskTree(profiles_dir), settings).output;
}
