import { delimiter, join } from "node:path";
import { getBuiltinModule } from "node:process";
import { isGranted } from "../../permissions/mod.ts";

/** Each names a file of certificates. */
const FILE_VARIABLES = [
  "SSL_CERT_FILE",
  "REQUESTS_CA_BUNDLE",
  "CURL_CA_BUNDLE",
  "NODE_EXTRA_CA_CERTS",
  "DENO_CERT",
];
/** Deno leaves the system's own file out once SSL_CERT_FILE is set. */
const SYSTEM_FILES = [
  "/etc/ssl/certs/ca-certificates.crt",
  "/etc/pki/tls/certs/ca-bundle.crt",
  "/etc/ssl/ca-bundle.pem",
  "/etc/ssl/cert.pem",
];
/** How OpenSSL names the certificates in SSL_CERT_DIR. */
const HASHED_NAME = /^[\da-f]{8}\.\d+$/;
const CERTIFICATE = /-----BEGIN CERTIFICATE-----[\w\s+/=]+-----END CERTIFICATE-----/g;
const INHERITED = "sluice.systemRoots";

/**
 * Returns the certificates of the authorities that this machine is set up to trust, as far as this
 * thread may read them.
 */
export function systemRoots(): string[] {
  const inherited = getBuiltinModule("node:worker_threads").getEnvironmentData(INHERITED);
  if (inherited) return inherited as string[];
  const folders = variable("SSL_CERT_DIR").flatMap((list) => list.split(delimiter));
  const files = [
    ...FILE_VARIABLES.flatMap(variable),
    ...SYSTEM_FILES,
    ...folders.flatMap(hashedFiles),
  ];
  const texts = [
    ...[...new Set(files)].flatMap((file) => ifReadable(file, () => [Deno.readTextFileSync(file)])),
    ...isGranted("sys") ? storedRoots() : [],
  ];
  const found = texts.flatMap((text) => text.match(CERTIFICATE) ?? []);
  return [...new Map(found.map((pem) => [pem.replace(/\s/g, ""), pem])).values()];
}

/**
 * Gives this thread the roots that another has read. Deno opens the system's store only to a thread
 * that holds all of `--allow-sys`, which a sandbox must not need.
 */
export function inheritSystemRoots(roots: string[]): void {
  getBuiltinModule("node:worker_threads").setEnvironmentData(INHERITED, roots);
}

/** The system's store, and the list that Deno carries. */
function storedRoots(): string[] {
  // Not imported, since most commands that load this file never need it.
  const tls = getBuiltinModule("node:tls");
  return [...tls.getCACertificates("system"), ...tls.rootCertificates];
}

function variable(name: string): string[] {
  const value = isGranted("env", name) && Deno.env.get(name);
  return value ? [value] : [];
}

function hashedFiles(folder: string): string[] {
  return ifReadable(folder, () => [...Deno.readDirSync(folder)])
    .filter(({ name }) => HASHED_NAME.test(name)).map(({ name }) => join(folder, name));
}

// As in OpenSSL, a source that is missing adds nothing, and the connection then says what it lacks.
function ifReadable<Item>(path: string, read: () => Item[]): Item[] {
  try {
    return isGranted("read", path) ? read() : [];
  } catch {
    return [];
  }
}
