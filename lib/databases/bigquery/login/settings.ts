import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { ProfileFields } from "../../../adapters/mod.ts";
import { isGranted } from "../../../permissions/mod.ts";
import { type DataRecord, isRecord } from "../../../python/mod.ts";
import {
  addressesIn,
  IAM_ENDPOINT,
  parseCredentials,
  secretsIn,
  TOKEN_URI,
} from "./credentials.ts";
import { defaultPlaces, defaultProject, type Surroundings, textIfAny } from "./defaults.ts";

export type { Surroundings };

/** Where a target's credentials are. */
interface Source {
  /** Those that the profile itself holds, in the format of Google's files. */
  inline?: DataRecord;
  file?: string | null;
  /** The metadata server to ask if there is no such file. */
  metadata?: string | null;
}

/** How a target logs in. */
export interface Login extends Source {
  method: string;
  scopes: string[];
  /** The service account to act as. */
  impersonated: string | null;
  /** Where its tokens are asked for. */
  impersonationUrl: string | null;
  defaultProject(): string | undefined;
}

const DEFAULT_SCOPES = ["bigquery", "cloud-platform", "drive", "userinfo.email"]
  .map((name) => `https://www.googleapis.com/auth/${name}`);

function inlineKey(fields: ProfileFields): DataRecord {
  const given = fields.values.keyfile_json ?? fields.missing("keyfile_json");
  const key = typeof given === "string"
    ? parseCredentials(given) ?? parseCredentials(Buffer.from(given, "base64").toString())
    : given;
  if (!isRecord(key) || typeof key.private_key !== "string") {
    throw fields.error(
      "keyfile_json",
      'must hold a service account\'s key, with its "private_key"',
    );
  }
  // A key that came through an environment variable has its line breaks spelled out.
  return { ...key, type: "service_account", private_key: key.private_key.replaceAll("\\n", "\n") };
}

function oauthSecrets(fields: ProfileFields): DataRecord {
  const token = fields.text("token");
  if (token && !fields.text("refresh_token")) return { type: "authorized_user", token };
  const needed = ["refresh_token", "client_id", "client_secret", "token_uri"];
  const values = Object.fromEntries(needed.map((name) => [name, fields.required(name)]));
  return { type: "authorized_user", token, ...values };
}

function federatedIdentity(fields: ProfileFields): DataRecord {
  const provider = fields.nested("token_endpoint");
  provider.choice("type", ["entra"]) ?? provider.missing("type");
  return {
    type: "external_account",
    audience: fields.required("workload_pool_provider_path"),
    subject_token_type: "urn:ietf:params:oauth:token-type:jwt",
    token_url: "https://sts.googleapis.com/v1/token",
    service_account_impersonation_url: fields.text("service_account_impersonation_url"),
    identity_provider: {
      url: provider.required("request_url"),
      request_data: provider.required("request_data"),
    },
  };
}

const SOURCES: Record<string, (fields: ProfileFields, around: Surroundings) => Source> = {
  "oauth": (_fields, around) => defaultPlaces(around),
  "oauth-secrets": (fields) => ({ inline: oauthSecrets(fields) }),
  "service-account": (fields, { folder }) => ({
    file: resolve(folder, fields.required("keyfile")),
  }),
  "service-account-json": (fields) => ({ inline: inlineKey(fields) }),
  "external-oauth-wif": (fields) => ({ inline: federatedIdentity(fields) }),
};

/** Reads the settings of a target's login. It opens no file, so that parsing needs no key. */
export function readLogin(fields: ProfileFields, around: Surroundings): Login {
  const method = fields.choice("method", Object.keys(SOURCES)) ?? fields.missing("method");
  const source = SOURCES[method](fields, around);
  const scopes = fields.list("scopes").map(String);
  const impersonated = fields.text("impersonate_service_account") || null;
  return {
    ...source,
    method,
    scopes: scopes.length > 0 ? scopes : DEFAULT_SCOPES,
    impersonated,
    impersonationUrl: impersonated &&
      `${IAM_ENDPOINT}/v1/projects/-/serviceAccounts/${
        encodeURI(impersonated)
      }:generateAccessToken`,
    defaultProject() {
      const own = source.inline?.project_id;
      return defaultProject(around, source.file ?? null) ?? (own ? `${own}` : undefined);
    },
  };
}

/** Returns what logging in reaches and must hide, as far as its file may be read already. */
export function loginNeeds(login: Login): Record<"addresses" | "files" | "secrets", string[]> {
  const { inline, file = null, metadata, impersonationUrl } = login;
  const credentials = inline ?? parseCredentials(textIfAny(file));
  const onMachine = metadata && (!file || isGranted("read", file) && !existsSync(file));
  const addresses = credentials ? addressesIn(credentials) : [onMachine ? metadata : TOKEN_URI];
  return {
    addresses: [...addresses, ...impersonationUrl ? [impersonationUrl] : []],
    files: file ? [file] : [],
    secrets: secretsIn(credentials ?? {}),
  };
}
