import { join, resolve } from "node:path";
import { SluiceError } from "../../../errors/mod.ts";
import type { Env } from "../../../files/mod.ts";
import { requireAccess } from "../../../permissions/mod.ts";
import { isPresent, userFile } from "./user_files.ts";

/** Debian's place for the file that all users share, then Red Hat's. */
const SYSTEM_FOLDERS = ["/etc/postgresql-common", "/etc/sysconfig/pgsql"];

/** Returns the files that may define a service, in the order that they are searched. */
export function serviceFiles(env: Env, folder: string): string[] {
  const own = env.get("PGSERVICEFILE") ?? userFile("servicefile", env);
  const shared = env.get("PGSYSCONFDIR");
  const inFolder = (path: string): string => resolve(folder, join(path, "pg_service.conf"));
  return [
    ...own ? [resolve(folder, own)] : [],
    ...shared ? [inFolder(shared)] : SYSTEM_FOLDERS.map(inFolder).filter(isPresent),
  ];
}

/** Returns the settings of a service. `isKeyword` tells which a file may hold. */
export function readService(
  name: string,
  files: string[],
  isKeyword: (key: string) => boolean,
): Record<string, string> {
  for (const file of files) {
    requireAccess({ read: [file] }, `to look up the service "${name}"`);
    const found = isPresent(file) && sectionOf(name, file, isKeyword);
    if (found) return found;
  }
  throw new SluiceError("Runtime", `The service "${name}", which PGSERVICE names, is not defined`, {
    hint: `Add [${name}] to ${files[0] ?? "a file that PGSERVICEFILE names"}, or unset PGSERVICE.`,
  });
}

function sectionOf(
  name: string,
  file: string,
  isKeyword: (key: string) => boolean,
): Record<string, string> | undefined {
  const lines = Deno.readTextFileSync(file).split("\n").map((line) => line.trim());
  const start = lines.findIndex((line) => line.startsWith(`[${name}]`));
  if (start < 0) return undefined;
  const settings: Record<string, string> = {};
  for (let at = start + 1; at < lines.length && !lines[at].startsWith("["); at++) {
    if (lines[at] === "" || lines[at].startsWith("#")) continue;
    const [, key = "", value] = /^(\w+)=(.*)$/.exec(lines[at]) ?? [];
    // The line is not shown, since it may hold a password.
    if (!isKeyword(key)) {
      throw new SluiceError("Runtime", `Line ${at + 1} of ${file} is not a connection setting`, {
        hint: "Write it as keyword=value, with one of libpq's keywords and no spaces around the =.",
      });
    }
    settings[key] ??= value;
  }
  return settings;
}
