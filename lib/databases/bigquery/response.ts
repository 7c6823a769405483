import type { AdapterResponse } from "../../adapters/mod.ts";
import type { Job } from "./rest/resources.ts";

/** The statements that have a `code`, where it is not their type's name. */
const CODES: Record<string, string> = {
  CREATE_VIEW: "CREATE VIEW",
  CREATE_TABLE_AS_SELECT: "CREATE TABLE",
  ...Object.fromEntries("SCRIPT INSERT DELETE MERGE UPDATE SELECT".split(" ").map((t) => [t, t])),
};

function scaled(amount: number, base: number, units: string[]): string {
  let at = 0;
  for (; amount >= base && at < units.length - 1; at++) amount /= base;
  return amount.toFixed(1) + units[at];
}

/** Writes a number of bytes as in "1.5 GiB". */
export function formatBytes(bytes: number): string {
  return bytes ? scaled(bytes, 1024, [" Bytes", " KiB", " MiB", " GiB", " TiB", " PiB"]) : "0";
}

/** Reads one of the API's numbers, which may be absent. */
export function countOf(text: string | undefined): number | undefined {
  return text === undefined ? undefined : Number(text);
}

/** Returns what dbt reports of a query's job, which read or wrote `rows`. */
export function responseOf({ jobReference, statistics }: Job, rows?: number): AdapterResponse {
  const { statementType: type = "", ...figures } = statistics?.query ?? {};
  const bytes = countOf(figures.totalBytesProcessed ?? statistics?.totalBytesProcessed);
  const details = [
    ...rows === undefined ? [] : [`${scaled(rows, 1000, ["", "k", "m", "b", "t"])} rows`],
    ...bytes === undefined ? [] : [`${formatBytes(bytes)} processed`],
  ];
  const title = CODES[type] ?? (type.replaceAll("_", " ") || "OK");
  const fields = {
    code: CODES[type],
    rows_affected: rows,
    bytes_processed: bytes,
    bytes_billed: countOf(figures.totalBytesBilled),
    location: jobReference.location,
    project_id: jobReference.projectId,
    job_id: jobReference.jobId,
    slot_ms: countOf(figures.totalSlotMs),
  };
  return {
    _message: details.length > 0 ? `${title} (${details.join(", ")})` : title,
    ...Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)),
  };
}
