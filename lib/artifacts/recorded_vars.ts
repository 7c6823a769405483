import type { VarDigests } from "../manifest/mod.ts";
import { type Data, type DataRecord, isRecord } from "../python/mod.ts";

/** The manifest's schema admits no new field, but its `metadata.env` takes any text. */
const KEY = "sluice_var_digests";

/** Returns the entry of `metadata.env` that records the vars, if there are any. */
export function varsEntry(digests: VarDigests | undefined): DataRecord {
  return digests ? { [KEY]: JSON.stringify(digests) } : {};
}

/** Reads that entry. A damaged one counts as none, which makes every var count as changed. */
export function recordedVars(env: Data | undefined): VarDigests | undefined {
  try {
    const digests: Data = env && isRecord(env) ? JSON.parse(String(env[KEY])) : null;
    return isRecord(digests) ? digests as VarDigests : undefined;
  } catch {
    return undefined;
  }
}
