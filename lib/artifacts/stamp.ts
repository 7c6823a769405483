import type { Env } from "../files/mod.ts";
import { DBT_VERSION } from "../flags/mod.ts";
import type { DataRecord } from "../python/mod.ts";

const CUSTOM_PREFIX = "DBT_ENV_CUSTOM_ENV_";

/** What an artifact records of the command that wrote it. */
export interface ArtifactStamp {
  invocationId: string;
  /** Milliseconds since the epoch. */
  startedAt: number;
  env: Env;
  /** The release of dbt Core that the command behaves as, if not the usual one. */
  dbtVersion?: string;
  /** The value of `--vars`, of which those named `DBT_ENV_SECRET_…` are hidden. */
  vars?: DataRecord;
  /** Hides credentials in a message. */
  scrub(text: string): string;
}

/** Returns the `metadata` that every artifact starts with. `schema` is like "manifest/v12". */
export function metadataOf(schema: string, stamp: ArtifactStamp): DataRecord {
  const custom = Object.entries(stamp.env.withPrefix(CUSTOM_PREFIX));
  return {
    dbt_schema_version: `https://schemas.getdbt.com/dbt/${schema}.json`,
    dbt_version: stamp.dbtVersion ?? DBT_VERSION,
    generated_at: timestamp(Date.now()),
    invocation_id: stamp.invocationId,
    invocation_started_at: timestamp(stamp.startedAt),
    env: Object.fromEntries(custom.map(([name, text]) => [name.replace(CUSTOM_PREFIX, ""), text])),
  };
}

/** Formats a time with six decimals, which some readers of dbt's artifacts insist on. */
export function timestamp(epochMs: number, zone = "Z"): string {
  return new Date(epochMs).toISOString().replace("Z", `000${zone}`);
}
