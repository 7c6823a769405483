import type { Grants } from "../../permissions/mod.ts";

/** What a project may read without a flag. */
export const PROJECT_VARIABLES: Grants = { env: ["DBT_*"] };

/** What the terminal and the drivers read. `env_var` does not see these. */
export const ENGINE_VARIABLES: Grants = {
  // deno-fmt-ignore
  env: [
    "TERM", "NO_COLOR", "FORCE_COLOR", "NODE_DEBUG", "HOME", "USERPROFILE", "APPDATA", "USER",
    "USERNAME", "LOGNAME", "PG*", "XDG_RUNTIME_DIR", "Q_DEBUG", "GOOGLE_APPLICATION_CREDENTIALS",
    "GOOGLE_CLOUD_PROJECT", "GCLOUD_PROJECT", "CLOUDSDK_CONFIG", "GCE_METADATA_HOST", "NO_GCE_CHECK",
    "METADATA_SERVER_DETECTION", "GOOGLE_SDK_NODE_LOGGING", "SLUICE_DUCKDB", "SLUICE_PYTHON",
    "VIRTUAL_ENV",
  ],
};
