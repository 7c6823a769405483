import type { Origin } from "../manifest/mod.ts";

export type { Origin };

/** Returns the origin of a key below `origin`. */
export function below(origin: Origin, ...keys: (string | number)[]): Origin {
  return origin.keyPath ? { path: origin.path, keyPath: [...origin.keyPath, ...keys] } : origin;
}
