import { resolve } from "node:path";
import type { ProfileFields } from "../../../adapters/mod.ts";

/** A private key: the text of one, or the path of its file. */
export interface KeySource {
  text: string | null;
  path: string | null;
  passphrase: string | null;
}

/** A refresh token, with the client that may trade it for access tokens. */
export interface OAuthClient {
  refreshToken: string;
  clientId: string;
  clientSecret: string;
}

/** How a target proves who it is. */
export type LoginMethod =
  | { kind: "password"; password: string; remembersMfa: boolean }
  | { kind: "key"; key: KeySource }
  | { kind: "token"; fields: Record<string, string> }
  | { kind: "refresh"; client: OAuthClient }
  | { kind: "browser" }
  /** Parsing needs no login, so what is wrong with one is told only on connecting. */
  | { kind: "unusable"; error: unknown };

type Reader = (fields: ProfileFields) => LoginMethod;

/** `env_var` with a default often leaves a setting empty. */
const needed = (fields: ProfileFields, name: string) => fields.text(name) || fields.missing(name);

function password(fields: ProfileFields, remembersMfa = false): LoginMethod {
  needed(fields, "user");
  return { kind: "password", password: needed(fields, "password"), remembersMfa };
}

function token(fields: ProfileFields, AUTHENTICATOR: string, more = {}): LoginMethod {
  return { kind: "token", fields: { AUTHENTICATOR, TOKEN: needed(fields, "token"), ...more } };
}

const AUTHENTICATORS: Record<string, Reader> = {
  snowflake: (fields) => password(fields),
  username_password_mfa: (fields) => password(fields, true),
  snowflake_jwt: (fields) => fields.missing("private_key_path"),
  externalbrowser: () => ({ kind: "browser" }),
  jwt: (fields) => token(fields, "OAUTH"),
  programmatic_access_token: (fields) => token(fields, "PROGRAMMATIC_ACCESS_TOKEN"),
  oauth(fields): LoginMethod {
    if (!fields.text("oauth_client_id") && !fields.text("oauth_client_secret")) {
      return token(fields, "OAUTH");
    }
    const [refreshToken, clientId, clientSecret] = [
      needed(fields, "token"),
      needed(fields, "oauth_client_id"),
      needed(fields, "oauth_client_secret"),
    ];
    return { kind: "refresh", client: { refreshToken, clientId, clientSecret } };
  },
  workload_identity(fields): LoginMethod {
    if (needed(fields, "workload_identity_provider").toUpperCase() === "OIDC") {
      return token(fields, "WORKLOAD_IDENTITY", { PROVIDER: "OIDC" });
    }
    const hint = 'Use OIDC with the platform\'s "token", or a key pair.';
    throw fields.error("workload_identity_provider", "can only be OIDC", hint);
  },
};

function read(fields: ProfileFields, folder: string): LoginMethod {
  const [text, path, passphrase] = ["private_key", "private_key_path", "private_key_passphrase"]
    .map((name) => fields.text(name) || null);
  const name = fields.text("authenticator")?.toLowerCase() || "snowflake";
  if (text && path) throw fields.error("private_key", 'cannot be set with "private_key_path"');
  if ((text || path) && name !== "externalbrowser") {
    needed(fields, "user");
    return { kind: "key", key: { text, path: path && resolve(folder, path), passphrase } };
  }
  if (Object.hasOwn(AUTHENTICATORS, name)) return AUTHENTICATORS[name](fields);
  const hint = name.startsWith("https://")
    ? 'Use "externalbrowser" to sign in through Okta.'
    : `Use one of ${Object.keys(AUTHENTICATORS).join(", ")}.`;
  throw fields.error("authenticator", "is not supported", hint);
}

/** Reads a target's login. A key's path starts from `folder`. */
export function readLoginMethod(fields: ProfileFields, folder: string): LoginMethod {
  try {
    return read(fields, folder);
  } catch (error) {
    return { kind: "unusable", error };
  }
}
