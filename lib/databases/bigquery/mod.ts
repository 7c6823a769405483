import type { Adapter } from "../../adapters/mod.ts";
import { netGrant } from "../../adapters/network/mod.ts";
import { MACROS } from "../../generated/macros/bigquery.ts";
import { isGranted } from "../../permissions/mod.ts";
import { BIGQUERY_DIALECT } from "./dialect.ts";
import { loginNeeds } from "./login/settings.ts";
import { readBigQueryProfile } from "./profile.ts";

const variable = (name: string) => isGranted("env", name) ? Deno.env.get(name) : undefined;

/** The adapter for `type: bigquery`. */
export const ADAPTER: Adapter = {
  dialect: BIGQUERY_DIALECT,
  macros: [MACROS],
  preview: true,
  profileTemplate: {
    fixed: { type: "bigquery", priority: "interactive" },
    prompts: {
      _choose_login: {
        oauth: { _fixed_method: "oauth" },
        service_account: {
          _fixed_method: "service-account",
          keyfile: { hint: "the path of its JSON key" },
        },
      },
      project: { hint: "the id of the Google Cloud project" },
      dataset: { default: "analytics" },
      location: { default: "US" },
      threads: { default: 4, type: "int" },
    },
  },
  configure(output, folder) {
    const profile = readBigQueryProfile(output, { folder, env: variable });
    const { addresses, files, secrets } = loginNeeds(profile.login);
    return {
      dialect: BIGQUERY_DIALECT,
      target: profile.target,
      database: profile.project,
      schema: profile.dataset,
      secrets,
      permissions: {
        net: [...new Set([profile.endpoint, ...addresses].map(netGrant))],
        ffi: false,
        read: files,
        write: [],
        // The library of credentials reads this as it loads.
        env: ["GOOGLE_SDK_NODE_LOGGING"],
      },
      connect: async () => (await import("./driver.ts")).openBigQuery(profile, folder),
    };
  },
};
