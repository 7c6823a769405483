import { resolve } from "node:path";
import type { ConnectionOptions } from "node:tls";
import { SluiceError } from "../../errors/mod.ts";
import type { PostgresProfile } from "./profile.ts";

/** One way to secure a connection. */
export type Tls = false | "prefer" | ConnectionOptions;

/** Returns the ways to connect that the profile's `sslmode` allows, in the order to try them. */
export function tlsAttempts(profile: PostgresProfile, folder: string, fallback?: string): Tls[] {
  const system = profile.sslrootcert === "system";
  const mode = profile.sslmode ?? (system ? "verify-full" : fallback ?? "prefer");
  if (mode === "disable" || profile.host.startsWith("/")) return [false];

  function read(key: "sslcert" | "sslkey" | "sslrootcert"): string | undefined {
    const path = profile[key];
    try {
      return path ? Deno.readTextFileSync(resolve(folder, path)) : undefined;
    } catch (error) {
      if (error instanceof Deno.errors.NotCapable) throw error;
      throw new SluiceError("Runtime", `Cannot read "${path}", the target's "${key}"`, {
        hint: "Check its path in profiles.yml, and that you may read the file.",
      });
    }
  }
  const ca = system ? undefined : read("sslrootcert");
  const [cert, key] = [read("sslcert"), read("sslkey")];
  // As in libpq, giving a root certificate makes every mode check the chain.
  const tls: ConnectionOptions = {
    ca,
    cert,
    key,
    rejectUnauthorized: mode.startsWith("verify") || ca !== undefined,
    ...mode !== "verify-full" && { checkServerIdentity: () => undefined },
  };
  if (mode === "allow") return [false, tls];
  return mode === "prefer" ? [ca || cert ? tls : "prefer", false] : [tls];
}
