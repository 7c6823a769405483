import { resolve } from "node:path";
import type { Adapter } from "../../adapters/mod.ts";
import { MACROS } from "../../generated/macros/spark.ts";
import { SPARK_DIALECT } from "./dialect.ts";
import { readSparkProfile } from "./profile.ts";

/** The adapter for `type: spark`. */
export const ADAPTER: Adapter = {
  dialect: SPARK_DIALECT,
  macros: [MACROS],
  profileTemplate: {
    fixed: { type: "spark", method: "thrift" },
    prompts: {
      host: { default: "localhost" },
      port: { default: 10000, type: "int" },
      schema: { default: "analytics" },
      threads: { default: 4, type: "int" },
    },
  },
  configure(output, folder) {
    const profile = readSparkProfile(output);
    const { host, port, schema, target, secrets, tls } = profile;
    return {
      dialect: SPARK_DIALECT,
      target,
      database: null,
      schema,
      secrets,
      permissions: {
        net: [`${host.includes(":") ? `[${host}]` : host}:${port}`],
        ffi: false,
        read: tls?.rootCertificate ? [resolve(folder, tls.rootCertificate)] : [],
        write: [],
        // A dependency of the client library reads this as it loads.
        env: ["Q_DEBUG"],
      },
      connect: async () => (await import("./driver.ts")).openSpark(profile, folder),
    };
  },
};
