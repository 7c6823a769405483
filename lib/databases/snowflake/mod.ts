import type { Adapter, Driver } from "../../adapters/mod.ts";
import { netGrant } from "../../adapters/network/mod.ts";
import { MACROS } from "../../generated/macros/snowflake.ts";
import { openBrowser } from "../../permissions/mod.ts";
import { SNOWFLAKE_DIALECT } from "./dialect.ts";
import { readSnowflakeProfile } from "./profile.ts";

/** The adapter for `type: snowflake`. */
export const ADAPTER: Adapter = {
  dialect: SNOWFLAKE_DIALECT,
  macros: [MACROS],
  preview: true,
  profileTemplate: {
    fixed: { type: "snowflake" },
    prompts: {
      account: { hint: "as in myorg-myaccount" },
      user: {},
      _choose_authentication_type: {
        password: { password: { hide_input: true } },
        keypair: {
          private_key_path: {},
          private_key_passphrase: { default: "", hint: "if it is encrypted", hide_input: true },
        },
        sso: { _fixed_authenticator: "externalbrowser" },
      },
      role: {},
      warehouse: {},
      database: {},
      schema: { default: "analytics" },
      threads: { default: 4, type: "int" },
    },
  },
  configure(output, folder) {
    const profile = readSnowflakeProfile(output, folder);
    const { origin, proxy, login, database, schema, target, secrets } = profile;
    return {
      dialect: SNOWFLAKE_DIALECT,
      target,
      database,
      schema,
      secrets,
      permissions: {
        net: [
          netGrant(origin),
          ...proxy ? [netGrant(proxy)] : [],
          // The browser reports back to a port that the system picks.
          ...login.kind === "browser" ? ["127.0.0.1"] : [],
        ],
        ffi: false,
        read: login.kind === "key" && login.key.path ? [login.key.path] : [],
        write: [],
        env: [],
      },
      async connect(_confinement, tell): Promise<Driver> {
        const { openSnowflake } = await import("./driver/open.ts");
        return openSnowflake(profile, {
          visit(url): void {
            tell?.(`To log in to Snowflake, sign in at ${url}`);
            openBrowser(url);
          },
        });
      },
    };
  },
};
