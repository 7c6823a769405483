/** Sluice's own version. `deno task release` keeps it equal to the one in deno.json. */
export const SLUICE_VERSION = "0.1.0";

/** The release that Sluice behaves as, and reports, for each series of dbt Core. */
export const DBT_VERSIONS = { "1.11": "1.11.16", "1.12": "1.12.8" } as const;

/** The release for a project that asks for no other. */
export const DBT_VERSION: string = DBT_VERSIONS["1.11"];
