import type { AdapterHost } from "../../../adapters/template/mod.ts";
import { isMapping, jsonLoads, pairsOf, toStr, untag, type Value } from "../../../python/mod.ts";
import type { JobSettings } from "../requests.ts";

const LABEL_LENGTH = 63;

function label(value: Value): string {
  return toStr(value).trim().toLowerCase().replace(/[^a-z\d_-]/gu, "_").slice(0, LABEL_LENGTH);
}

/** A comment that is a JSON object gives a label for each key. */
function labelsOf(comment: string): Record<string, string> {
  let parsed: Value = null;
  try {
    parsed = jsonLoads(comment);
  } catch { /* It is plain text. */ }
  if (!isMapping(parsed)) return { query_comment: label(comment) };
  return Object.fromEntries(Array.from(pairsOf(parsed), (pair) => pair.map(label)));
}

/** Returns what the node that is running changes in its jobs. */
export function jobSettings(host: AdapterHost): JobSettings {
  const { invocationId, nodeConfig = {}, labelsJobs } = host.caller?.() ?? {};
  const comment = labelsJobs && /\/\* (.*) \*\//s.exec(host.comment(""))?.[1];
  const { job_execution_timeout_seconds: seconds = null, reservation = null } = nodeConfig;
  return {
    labels: {
      ...comment && labelsOf(comment),
      ...invocationId && { dbt_invocation_id: invocationId },
    },
    timeoutSeconds: seconds === null ? null : Number(untag(seconds)),
    reservation: reservation === null ? null : `${reservation}`,
  };
}
