import type { Permissions } from "../../../adapters/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";
import { type Env, fixedEnv } from "../../../files/mod.ts";
import { isGranted } from "../../../permissions/mod.ts";
import { addressOf, endpointsOf } from "./endpoints.ts";
import { serviceFiles } from "./service_file.ts";
import { type Keywords, Settings } from "./settings.ts";
import { isPresent } from "./user_files.ts";

const FILE_KEYWORDS = ["sslcert", "sslkey", "sslrootcert", "sslcrl", "sslcrldir"] as const;
const NO_VARIABLES = fixedEnv({});

/** Returns what connecting needs. A password file counts only if it is known to be there. */
export function permissionsOf(given: Keywords, env: Env, folder: string): Permissions {
  let services: string[] = [];
  try {
    // Asked first, because on a terminal Deno would prompt rather than refuse.
    if (!isGranted("env", "PGSERVICE")) env = NO_VARIABLES;
    services = env.get("PGSERVICE") ? serviceFiles(env, folder) : [];
    return needs(new Settings(given, env, folder), services);
  } catch (error) {
    // Connecting reports it. Commands that do not connect must still work.
    if (!(error instanceof SluiceError)) throw error;
    return needs(new Settings(given, NO_VARIABLES, folder), services);
  }
}

function needs(settings: Settings, services: string[]): Permissions {
  const endpoints = endpointsOf(settings);
  const sockets = endpoints.flatMap(({ socket }) => socket ?? []);
  const named = FILE_KEYWORDS.filter((keyword) => settings.get(keyword) !== "system")
    .flatMap((keyword) => settings.path(keyword) ?? []);
  const found = [
    settings.get("password") ? undefined : settings.file("passfile"),
    isPresent(settings.file("sslcert")) ? settings.file("sslkey") : undefined,
  ];
  return {
    net: endpoints.map((it) => it.socket ? `unix:${it.socket}` : addressOf(it)),
    ffi: false,
    read: [...new Set([...sockets, ...services, ...named, ...found.filter(isPresent)])],
    write: sockets,
    env: ["PG*"],
  };
}
