import type { Adapter } from "../../adapters/mod.ts";
import { processEnv } from "../../files/mod.ts";
import { MACROS as POSTGRES_MACROS } from "../../generated/macros/postgres.ts";
import { MACROS } from "../../generated/macros/redshift.ts";
import { configureRedshift } from "./configure.ts";
import { REDSHIFT_DIALECT } from "./dialect.ts";

/** The adapter for `type: redshift`. */
export const ADAPTER: Adapter = {
  dialect: REDSHIFT_DIALECT,
  macros: [MACROS, POSTGRES_MACROS],
  preview: true,
  profileTemplate: {
    fixed: { type: "redshift" },
    prompts: {
      host: { hint: "as in name.abc123.us-east-1.redshift.amazonaws.com" },
      port: { default: 5439, type: "int" },
      user: {},
      _choose_authentication_method: {
        password: { password: { hide_input: true } },
        iam: { _fixed_method: "iam", cluster_id: { default: "", hint: "unless it is serverless" } },
      },
      dbname: { default: "dev" },
      schema: { default: "analytics" },
      threads: { default: 4, type: "int" },
    },
  },
  configure: (output) => configureRedshift(output, processEnv()),
};
