import type { Driver } from "../../../adapters/mod.ts";
import type { Patience } from "../../../adapters/network/mod.ts";
import type { DatabricksProfile } from "../profile.ts";
import { DatabricksConnection } from "./connection.ts";
import { Service } from "./service.ts";

/** Returns the driver of a workspace. Each connection is a session of its own. */
export function openDatabricks(profile: DatabricksProfile, patience?: Partial<Patience>): Driver {
  const service = new Service(profile, patience);
  return {
    transactions: "none",
    connect: () => Promise.resolve(new DatabricksConnection(service, profile)),
    close: () => Promise.resolve(service[Symbol.dispose]()),
  };
}
