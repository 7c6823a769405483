import { join } from "node:path";
import type { Permissions } from "../../../adapters/mod.ts";
import { netGrant } from "../../../adapters/network/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";
import { type Env, fixedEnv, HOME_VARIABLE } from "../../../files/mod.ts";
import { isGranted } from "../../../permissions/mod.ts";
import type { RedshiftProfile } from "../profile.ts";
import { loginService, ownKeys } from "./login_service.ts";

/** Returns what connecting is sure to need. The source of AWS credentials may need more. */
export function permissionsOf(profile: RedshiftProfile, given: Env): Permissions {
  const { host, port, method } = profile.target;
  const net = [`${host.includes(":") ? `[${host}]` : host}:${port}`];
  const permissions: Permissions = { net, ffi: false, read: [], write: [], env: [] };
  if (method !== "iam" && method !== "iam_role") return permissions;

  permissions.env.push("AWS_*");
  // Asked first, because on a terminal Deno would prompt rather than refuse.
  const env = isGranted("env", "AWS_REGION") ? given : fixedEnv({});
  try {
    net.push(netGrant(loginService(profile, env).url));
    if (ownKeys(profile)) return permissions;
  } catch (error) {
    // Connecting reports it. Commands that do not connect must still work.
    if (!(error instanceof SluiceError)) throw error;
  }
  permissions.env.push(HOME_VARIABLE);
  const home = isGranted("env", HOME_VARIABLE) && given.get(HOME_VARIABLE);
  const files = ["AWS_CONFIG_FILE", "AWS_SHARED_CREDENTIALS_FILE"].map((name) => env.get(name));
  permissions.read.push(...[home && join(home, ".aws"), ...files].flatMap((path) => path || []));
  return permissions;
}
