import { type Adapter, ProfileFields } from "../../adapters/mod.ts";
import type { SluiceError } from "../../errors/mod.ts";
import { MACROS } from "../../generated/macros/unconnected.ts";
import { hasDatabases, unconnectedDialect } from "./dialect.ts";

/** The settings that `target` shows. Any other might hold a secret. */
const SHOWN = `host port server user method cluster catalog dbname project dataset warehouse role
  region_name work_group s3_staging_dir s3_data_dir s3_data_naming`.split(/\s+/);

/** Returns what reads the projects of a type that has no adapter. Connecting throws `refusal()`. */
export function unconnectedAdapter(type: string, refusal: () => SluiceError): Adapter {
  const dialect = unconnectedDialect(type);
  return {
    dialect,
    macros: [{ ...MACROS, package: `dbt_${type}` }],
    configure(output) {
      const fields = new ProfileFields(output);
      const named = fields.text("database") || fields.text("catalog") || fields.text("dbname");
      const schema = fields.text("schema") || named || "default";
      const database = named && hasDatabases(type) ? named : null;
      const shown = Object.entries(fields.values).filter(([key]) => SHOWN.includes(key));
      return {
        dialect,
        target: { ...Object.fromEntries(shown), type, database, schema },
        database,
        schema,
        secrets: [],
        permissions: { net: [], ffi: false, read: [], write: [], env: [] },
        connect: () => Promise.reject(refusal()),
      };
    },
  };
}
