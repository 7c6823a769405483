import { resolve } from "node:path";
import { type Adapter, ProfileFields } from "../../adapters/mod.ts";
import { ADAPTER as POSTGRES } from "../postgres/mod.ts";

/** The adapter for `type: pglite`. Projects see Postgres, so that their macros for it apply. */
export const ADAPTER: Adapter = {
  dialect: POSTGRES.dialect,
  macros: POSTGRES.macros,
  profileTemplate: { fixed: { type: "pglite", path: "dev.pglite", schema: "analytics" } },
  configure(output, folder) {
    const fields = new ProfileFields(output, { dbname: "database" });
    const path = fields.text("path") || ":memory:";
    const dataFolder = path === ":memory:" ? undefined : resolve(folder, path);
    const database = fields.text("database") ?? "postgres";
    const schema = fields.text("schema") ?? "public";
    const searchPath = fields.text("search_path");
    const files = dataFolder ? [dataFolder] : [];
    return {
      dialect: POSTGRES.dialect,
      target: {
        path,
        user: "postgres",
        database,
        dbname: database,
        schema,
        search_path: searchPath,
        type: "postgres",
      },
      database,
      schema,
      secrets: [],
      permissions: { net: [], ffi: false, read: files, write: files, env: [] },
      connect: async () =>
        (await import("./driver.ts")).openPglite({ dataFolder, database, searchPath }),
    };
  },
};
