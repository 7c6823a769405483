import { Buffer } from "node:buffer";
import { createHash, createPublicKey, type KeyObject, sign } from "node:crypto";
import { SluiceError } from "../../../errors/mod.ts";
import type { SnowflakeProfile } from "../profile.ts";
import type { Credentials, Proof } from "./credentials.ts";
import type { KeySource } from "./method.ts";
import { readPrivateKey } from "./private_key.ts";

/** A token must outlast the retries of its login. Snowflake allows up to an hour. */
const LIFETIME_SECONDS = 900;

const encoded = (value: object) => Buffer.from(JSON.stringify(value)).toString("base64url");

function fingerprint(key: KeyObject): string {
  const der = createPublicKey(key).export({ type: "spki", format: "der" });
  return `SHA256:${createHash("sha256").update(der).digest("base64")}`;
}

/** Logs in with a JSON Web Token that the user's private key signs. */
export async function keyPairCredentials(
  source: KeySource,
  { account, user }: SnowflakeProfile,
): Promise<Credentials> {
  const key = await readPrivateKey(source);
  if (key.asymmetricKeyType !== "rsa") {
    throw new SluiceError("Runtime", "The target's private key is not an RSA key", {
      hint: "Make one with `openssl genrsa 2048`, and give the user its public key in Snowflake.",
    });
  }
  const sub = `${account}.${user}`.toUpperCase();
  const iss = `${sub}.${fingerprint(key)}`;
  return {
    prove(): Promise<Proof> {
      const iat = Math.floor(Date.now() / 1000);
      const claims = { iss, sub, iat, exp: iat + LIFETIME_SECONDS };
      const body = `${encoded({ alg: "RS256", typ: "JWT" })}.${encoded(claims)}`;
      const TOKEN = `${body}.${sign("sha256", Buffer.from(body), key).toString("base64url")}`;
      return Promise.resolve({ fields: { AUTHENTICATOR: "SNOWFLAKE_JWT", TOKEN } });
    },
  };
}
