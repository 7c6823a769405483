// Not through mod.ts: `--version` has to answer before the rest could load.
import { ADAPTER_TYPES } from "../databases/built_in.ts";
import { DBT_VERSION, DBT_VERSIONS, SLUICE_VERSION } from "../flags/version.ts";

/** The spellings of `--version`. */
export const VERSION_FLAGS: readonly string[] = ["--version", "-V", "-v"];

/** The variable that chooses a series of dbt Core. */
export const SERIES_VARIABLE = "SLUICE_DBT_VERSION";

/**
 * Returns what `--version` prints. Tools that drive dbt take either the first version in it for
 * dbt's, or the one after "installed:".
 */
export function versionText(series?: unknown): string {
  const version = Object.entries(DBT_VERSIONS).find(([name]) => name === series)?.[1] ??
    DBT_VERSION;
  return [
    `Sluice, compatible with dbt Core ${version}`,
    `  version:  ${SLUICE_VERSION}`,
    `  adapters: ${ADAPTER_TYPES.join(", ")}`,
    "",
    "Core, for tools that drive dbt:",
    `  - installed: ${version}`,
    "",
  ].join("\n");
}
