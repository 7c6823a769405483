import { processEnv } from "../files/mod.ts";
import { assetFolders } from "./pglite/asset_folders.ts";
import { userCertificates } from "./postgres/libpq/user_files.ts";

/** Returns what drivers may read in a sandbox without a grant. None of it is secret. */
export function driverFiles(): string[] {
  return [...assetFolders(), ...userCertificates(processEnv())];
}
