/** Sluice's own version. `deno task release` keeps it equal to the one in deno.json. */
export const SLUICE_VERSION = "0.1.0";

/** The version of dbt Core that Sluice behaves as, and reports to projects and in artifacts. */
export const DBT_VERSION = "1.11.14";
