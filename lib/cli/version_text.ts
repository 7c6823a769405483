// Not through mod.ts: `--version` has to answer before the rest could load.
import { ADAPTER_TYPES } from "../databases/built_in.ts";
import { DBT_VERSION, SLUICE_VERSION } from "../flags/version.ts";

/** The spellings of `--version`. */
export const VERSION_FLAGS: readonly string[] = ["--version", "-V", "-v"];

/** Returns what `--version` prints. Tools that drive dbt take the first version in it for dbt's. */
export function versionText(): string {
  return [
    `Sluice, compatible with dbt Core ${DBT_VERSION}`,
    `  version:  ${SLUICE_VERSION}`,
    `  adapters: ${ADAPTER_TYPES.join(", ")}`,
    "",
  ].join("\n");
}
