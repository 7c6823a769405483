import { type Data, type DataRecord, untag } from "../../python/mod.ts";
import { SECRET_PREFIX } from "./env_var.ts";

/** Returns the texts that vars named `DBT_ENV_SECRET…` hold, at any depth. */
export function secretVars(vars: DataRecord): string[] {
  return Object.entries(vars)
    .flatMap(([name, value]) => name.startsWith(SECRET_PREFIX) ? textsIn(untag(value)) : []);
}

function textsIn(data: Data): string[] {
  if (data === null || typeof data === "boolean") return [];
  return typeof data === "object" ? Object.values(data).flatMap(textsIn) : [String(data)];
}
