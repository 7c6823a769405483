import { join, resolve } from "node:path";
import { isGranted } from "../../../permissions/mod.ts";
import { parseCredentials } from "./credentials.ts";

/** What a target's relative paths and defaults come from. */
export interface Surroundings {
  folder: string;
  env(name: string): string | undefined;
}

/** Where application default credentials are looked for. */
export interface DefaultPlaces {
  file: string | null;
  /** The metadata server to ask when there is no such file. A file that was named must exist. */
  metadata: string | null;
}

function gcloudFolder({ env }: Surroundings): string | undefined {
  const windows = Deno.build.os === "windows";
  const home = env(windows ? "APPDATA" : "HOME");
  return env("CLOUDSDK_CONFIG") || home && join(home, windows ? "" : ".config", "gcloud");
}

/** Returns the places that Google's own clients try. */
export function defaultPlaces(around: Surroundings): DefaultPlaces {
  const named = around.env("GOOGLE_APPLICATION_CREDENTIALS");
  if (named) return { file: resolve(around.folder, named), metadata: null };
  const folder = gcloudFolder(around);
  const off = /^true$/i.test(around.env("NO_GCE_CHECK") ?? "") ||
    around.env("METADATA_SERVER_DETECTION") === "none";
  return {
    file: folder ? join(folder, "application_default_credentials.json") : null,
    metadata: off
      ? null
      : `http://${around.env("GCE_METADATA_HOST") || "metadata.google.internal"}`,
  };
}

/** Returns the text of a file, which is empty if it is missing or may not be read. */
export function textIfAny(path: string | null): string {
  try {
    return path && isGranted("read", path) ? Deno.readTextFileSync(path) : "";
  } catch {
    return "";
  }
}

/** Returns the project of a target that names none: the environment's, the key's, or gcloud's. */
export function defaultProject(around: Surroundings, keyFile: string | null): string | undefined {
  const set = around.env("GOOGLE_CLOUD_PROJECT") || around.env("GCLOUD_PROJECT");
  const project = set || parseCredentials(textIfAny(keyFile))?.project_id;
  if (typeof project === "string") return project;
  const folder = gcloudFolder(around);
  if (!folder) return undefined;
  const active = textIfAny(join(folder, "active_config")).trim() || "default";
  const settings = textIfAny(join(folder, "configurations", `config_${active}`));
  return /^\[core\][^[]*?^project\s*=\s*(\S+)/m.exec(settings)?.[1];
}
