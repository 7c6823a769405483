import { join } from "node:path";
import type { Env } from "../../../files/mod.ts";
import { isGranted } from "../../../permissions/mod.ts";

const ON_WINDOWS = Deno.build.os === "windows";

/** The variable that names the folder of a user's files. */
export const HOME_VARIABLE: string = ON_WINDOWS ? "APPDATA" : "HOME";

/** Where libpq looks in that folder, on Unix and on Windows. */
const PLACES = {
  passfile: [".pgpass", "postgresql/pgpass.conf"],
  servicefile: [".pg_service.conf", "postgresql/.pg_service.conf"],
  sslcert: [".postgresql/postgresql.crt", "postgresql/postgresql.crt"],
  sslkey: [".postgresql/postgresql.key", "postgresql/postgresql.key"],
  sslrootcert: [".postgresql/root.crt", "postgresql/root.crt"],
  sslcrl: [".postgresql/root.crl", "postgresql/root.crl"],
} as const;

/** A setting that names a file, and has a default. */
export type FileSetting = keyof typeof PLACES;

/** Returns the file that stands in for a setting, if the user's folder is known. */
export function userFile(setting: FileSetting, env: Env): string | undefined {
  const home = isGranted("env", HOME_VARIABLE) && env.get(HOME_VARIABLE);
  return home ? join(home, PLACES[setting][ON_WINDOWS ? 1 : 0]) : undefined;
}

/** Returns the files that hold no secret, and whose mere presence makes a connection stricter. */
export function userCertificates(env: Env): string[] {
  return (["sslrootcert", "sslcrl", "sslcert"] as const).flatMap((it) => userFile(it, env) ?? []);
}

/** Tells whether a file is there. One that may not be read counts as absent. */
export function isPresent(path: string | undefined): path is string {
  try {
    return path !== undefined && isGranted("read", path) && Deno.statSync(path).isFile;
  } catch {
    return false;
  }
}
