import { Buffer } from "node:buffer";
import { createPrivateKey } from "node:crypto";
import { globSync } from "node:fs";
import { isIP } from "node:net";
import { join } from "node:path";
import {
  checkServerIdentity,
  type ConnectionOptions,
  type DetailedPeerCertificate,
  type PeerCertificate,
  type SecureVersion,
} from "node:tls";
import { trustedRoots } from "../../../adapters/network/mod.ts";
import { requireAccess } from "../../../permissions/mod.ts";
import type { Endpoint } from "./endpoints.ts";
import { revokedBy } from "./revocations.ts";
import type { Settings } from "./settings.ts";
import { isPresent } from "./user_files.ts";

/** One way to secure a connection. */
export type Tls = false | "prefer" | ConnectionOptions;

/** Returns the ways to connect that `sslmode` allows, in the order to try them. */
export function tlsAttempts(settings: Settings, endpoint: Endpoint): Tls[] {
  const system = settings.get("sslrootcert") === "system";
  const mode = settings.get("sslmode") ?? (system ? "verify-full" : "prefer");
  if (system && mode !== "verify-full") {
    const hint = 'Use "verify-full", since anyone can get a certificate that the system trusts.';
    throw settings.error("sslmode", `cannot be "${mode}" with the root certificate "system"`, hint);
  }
  const isOptional = ["disable", "allow", "prefer"].includes(mode);
  if (isOptional && settings.get("sslnegotiation") === "direct") {
    throw settings.error("sslnegotiation", `cannot be "direct" while "sslmode" is "${mode}"`);
  }
  if (mode === "disable" || endpoint.socket) return [false];

  const ca = system ? trustedRoots() : roots(settings, mode.startsWith("verify"));
  // Having a root certificate makes every mode check the chain.
  const verifies = mode.startsWith("verify") || ca !== undefined;
  const isRevoked = revokedBy(verifies ? revocationLists(settings) : "");
  const { name } = endpoint;
  const given = {
    ca,
    ...clientIdentity(settings),
    minVersion: settings.get("ssl_min_protocol_version") as SecureVersion | undefined,
    maxVersion: settings.get("ssl_max_protocol_version") as SecureVersion | undefined,
  };
  const servername = isIP(name) || settings.get("sslsni") === "0" ? undefined : name;
  const tls: ConnectionOptions = {
    ...given,
    servername,
    rejectUnauthorized: verifies,
    checkServerIdentity(_, certificate): Error | undefined {
      if (chainOf(certificate).some(({ raw }) => isRevoked(raw))) {
        return Object.assign(new Error("its certificate is revoked"), { code: "CERT_REVOKED" });
      }
      return mode === "verify-full" ? checkServerIdentity(name, certificate) : undefined;
    },
  };
  if (mode !== "prefer") return mode === "allow" ? [false, tls] : [tls];
  // Only the library's own "prefer" goes on without TLS on the same socket.
  const isPlain = !Object.values(given).some(Boolean) && name === endpoint.address &&
    settings.get("sslsni") !== "0";
  return [isPlain ? "prefer" : tls, false];
}

function roots(settings: Settings, isNeeded: boolean): string | string[] | undefined {
  const file = settings.file("sslrootcert");
  if (isPresent(file)) return read(settings, "sslrootcert", file).toString();
  if (!isNeeded) return undefined;
  if (!settings.get("sslrootcert")) return trustedRoots();
  throw settings.error("sslrootcert", `names ${file}, which does not exist`);
}

function clientIdentity(settings: Settings): Pick<ConnectionOptions, "cert" | "key"> {
  const [certificate, keyFile] = [settings.file("sslcert"), settings.file("sslkey") ?? ""];
  if (settings.get("sslcertmode") === "disable" || !isPresent(certificate)) return {};
  if (keyFile) requireAccess({ read: [keyFile] }, `to read the key of ${certificate}`);
  const bytes = read(settings, "sslkey", keyFile);
  const cert = read(settings, "sslcert", certificate).toString();
  const passphrase = settings.get("sslpassword");
  const formats = [
    {},
    ...(["pkcs8", "pkcs1", "sec1"] as const).map((type) => ({ type, format: "der" as const })),
  ];
  for (const format of formats) {
    try {
      const key = createPrivateKey({ key: bytes, passphrase, ...format });
      return { cert, key: key.export({ type: "pkcs8", format: "pem" }) };
    } catch {
      continue;
    }
  }
  const hint = 'Give a PEM or DER key. An encrypted one needs "sslpassword" in a service file.';
  throw settings.error("sslkey", `names ${keyFile}, which is not a key that can be opened`, hint);
}

function revocationLists(settings: Settings): string {
  const folder = settings.path("sslcrldir");
  const hashed = folder ? globSync("*.r[0-9]*", { cwd: folder }).map((it) => join(folder, it)) : [];
  const files = [folder ? settings.path("sslcrl") : settings.file("sslcrl"), ...hashed];
  return files.filter(isPresent).map((file) => read(settings, "sslcrl", file)).join("\n");
}

function chainOf(leaf: PeerCertificate): PeerCertificate[] {
  const chain = new Set([leaf as DetailedPeerCertificate]);
  for (const { issuerCertificate } of chain) if (issuerCertificate) chain.add(issuerCertificate);
  return [...chain];
}

function read(
  settings: Settings,
  keyword: "sslcert" | "sslkey" | "sslrootcert" | "sslcrl",
  file: string,
): Buffer {
  try {
    return Buffer.from(Deno.readFileSync(file));
  } catch {
    const hint = "Check its path, and that you may read the file.";
    throw settings.error(keyword, `names ${file}, which cannot be read`, hint);
  }
}
