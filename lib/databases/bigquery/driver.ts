import { resolve } from "node:path";
import type { Driver } from "../../adapters/mod.ts";
import { BigQueryConnection } from "./connection.ts";
import { Jobs } from "./jobs.ts";
import type { BigQueryProfile } from "./profile.ts";
import { BigQueryApi } from "./rest/api.ts";

/** Returns the driver of a target. Its connections share one login. */
export function openBigQuery(profile: BigQueryProfile, folder: string): Driver {
  const api = new BigQueryApi(profile);
  const jobs = new Jobs(api);
  return {
    transactions: "none",
    connect: () =>
      Promise.resolve(new BigQueryConnection(api, jobs, (path) => resolve(folder, path))),
    usage: () => jobs.usage,
    close: () => Promise.resolve(api[Symbol.dispose]()),
  };
}
