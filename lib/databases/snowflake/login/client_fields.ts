import type { DataRecord } from "../../../python/mod.ts";
import type { SnowflakeProfile } from "../profile.ts";

/**
 * Returns what every login says of its client. Snowflake picks the features of its protocol by the
 * name and version of a driver, and this driver's are the ones that we speak: results come as JSON.
 */
export function clientFields({ account, user }: SnowflakeProfile): DataRecord {
  return {
    ACCOUNT_NAME: account,
    LOGIN_NAME: user,
    CLIENT_APP_ID: "JavaScript",
    CLIENT_APP_VERSION: "2.3.1",
    CLIENT_ENVIRONMENT: { APPLICATION: "Sluice", OS: Deno.build.os },
  };
}
