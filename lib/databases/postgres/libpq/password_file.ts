import { SluiceError } from "../../../errors/mod.ts";
import { requireAccess } from "../../../permissions/mod.ts";
import type { Endpoint } from "./endpoints.ts";
import type { Settings } from "./settings.ts";
import { HOME_VARIABLE, isPresent } from "./user_files.ts";

const FIELD = String.raw`((?:\\.|[^:\\])*)`;
const ENTRY = new RegExp(String.raw`^${`${FIELD}:`.repeat(4)}((?:\\.?|[^:\\])*)`);
const OPEN_TO_OTHERS = 0o077;

const unescape = (field: string): string => field.replace(/\\(.)/g, "$1");

/** Returns the password for a server that has asked for one, from the user's password file. */
export function storedPassword(settings: Settings, endpoint: Endpoint): string {
  const file = settings.file("passfile");
  requireAccess(
    file ? { read: [file] } : { env: [HOME_VARIABLE] },
    "to look in the password file, because the server wants a password and the target has none",
  );
  const hint = 'Set "password" in profiles.yml, or add a line to the password file.';
  const refusal = (reason: string, next = hint): SluiceError =>
    new SluiceError("Database", `The server wants a password for "${settings.user}", ${reason}`, {
      hint: next,
    });
  if (!isPresent(file)) throw refusal("and the target has none");
  if (Deno.build.os !== "windows" && Deno.statSync(file).mode! & OPEN_TO_OTHERS) {
    throw refusal(`and ${file} is not used while others can read it`, `Run chmod 600 ${file}`);
  }
  const wanted = [endpoint.name, `${endpoint.port}`, settings.database, settings.user];
  for (const line of Deno.readTextFileSync(file).split(/\r?\n/)) {
    const fields = line.startsWith("#") ? undefined : ENTRY.exec(line)?.slice(1);
    if (fields && wanted.every((it, at) => fields[at] === "*" || unescape(fields[at]) === it)) {
      return unescape(fields[4]);
    }
  }
  throw refusal(`and ${file} has none for ${wanted.join(":")}`);
}
