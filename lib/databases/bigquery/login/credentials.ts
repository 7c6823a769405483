import { SluiceError } from "../../../errors/mod.ts";
import { fileError } from "../../../files/mod.ts";
import { type Data, type DataRecord, isRecord } from "../../../python/mod.ts";

/** Where Google exchanges keys and refresh tokens for access tokens. */
export const TOKEN_URI = "https://oauth2.googleapis.com/token";

/** Where Google hands out the tokens of a service account that is impersonated. */
export const IAM_ENDPOINT = "https://iamcredentials.googleapis.com";

/** The keys under which credentials name an address that logging in contacts. */
const ADDRESS_KEYS = ["token_uri", "token_url", "service_account_impersonation_url", "url"];
const SECRET_KEYS = ["private_key", "client_secret", "refresh_token", "token", "request_data"];

function textsUnder(keys: string[], data: Data | undefined): string[] {
  if (!isRecord(data)) return [];
  return Object.entries(data).flatMap(([key, value]) =>
    typeof value === "string" ? keys.includes(key) && value ? [value] : [] : textsUnder(keys, value)
  );
}

/** Returns the addresses that credentials in Google's format lead to. */
export function addressesIn(credentials: DataRecord): string[] {
  const exchanged = credentials.private_key ?? credentials.refresh_token;
  const usual = exchanged && !credentials.token_uri && !credentials.token_url ? [TOKEN_URI] : [];
  const { source_credentials: source } = credentials;
  const all = [...usual, ...textsUnder(ADDRESS_KEYS, credentials)];
  return [...all, ...isRecord(source) ? addressesIn(source) : []].filter((url) =>
    URL.canParse(url)
  );
}

/** Returns the texts in credentials that must reach no log. */
export function secretsIn(credentials: DataRecord): string[] {
  return textsUnder(SECRET_KEYS, credentials);
}

/** Returns the JSON object in `text`, if that is what it holds. */
export function parseCredentials(text: string): DataRecord | undefined {
  try {
    const parsed = JSON.parse(text);
    return isRecord(parsed) ? parsed : undefined;
  } catch {
    // The parser's message would quote the key.
    return undefined;
  }
}

/** Reads a key file, or a file of application default credentials. */
export function readCredentials(path: string): DataRecord {
  let text: string;
  try {
    text = Deno.readTextFileSync(path);
  } catch (thrown) {
    throw fileError("read", path, thrown);
  }
  const credentials = parseCredentials(text);
  if (credentials) return credentials;
  throw new SluiceError("Runtime", `The credentials in ${path} are not a JSON object`, {
    hint: "Download the key again, as JSON.",
  });
}
