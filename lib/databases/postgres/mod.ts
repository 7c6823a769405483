import type { Adapter } from "../../adapters/mod.ts";
import { processEnv } from "../../files/mod.ts";
import { MACROS } from "../../generated/macros/postgres.ts";
import { configurePostgres } from "./configure.ts";
import { POSTGRES_DIALECT } from "./dialect.ts";

/** The adapter for `type: postgres`. */
export const ADAPTER: Adapter = {
  dialect: POSTGRES_DIALECT,
  macros: [MACROS],
  profileTemplate: {
    fixed: { type: "postgres" },
    prompts: {
      host: { default: "localhost" },
      port: { default: 5432, type: "int" },
      user: { default: "postgres" },
      password: { default: "{{ env_var('DBT_ENV_SECRET_PASSWORD') }}", hide_input: true },
      dbname: { default: "postgres" },
      schema: { default: "analytics" },
      threads: { default: 4, type: "int" },
    },
  },
  configure: (output, folder) => configurePostgres(output, folder, processEnv()),
};
