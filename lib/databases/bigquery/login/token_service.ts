import type { HttpClient, HttpReply, HttpRequest } from "../../../adapters/network/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";
import { type Data, type DataRecord, isRecord } from "../../../python/mod.ts";

/** An access token, and when it ends, in milliseconds since 1970. */
export interface Token {
  text: string;
  expires: number;
}

/** Gets a new token each time that it is called. */
export type Mint = () => Promise<Token>;

/** What getting a token needs. */
export interface TokenService {
  http: HttpClient;
  scopes: string[];
  signal: AbortSignal;
}

/** Reports a refusal by its stated reason alone, since the rest of a body may echo the request. */
function refusal(reply: HttpReply, hint: string): SluiceError {
  const body = reply.jsonOrNothing() as Data | undefined;
  if (!isRecord(body) || !body.error) return reply.unexpected();
  const { error, error_description: detail } = body;
  const reason = isRecord(error) ? error.message : [error, detail].filter(Boolean).join(": ");
  return new SluiceError("Database", `Cannot log in to BigQuery: ${reason}`, { hint });
}

/** Sends one request of a login, and throws unless it is granted. */
export async function askForToken(
  { http, signal }: TokenService,
  request: HttpRequest,
  hint = "Check the login in profiles.yml. A key or token may have expired or been revoked.",
): Promise<HttpReply> {
  const reply = await http.send({ ...request, repeatable: true, signal });
  if (reply.ok) return reply;
  throw refusal(reply, hint);
}

/** Reads an answer in OAuth's format. */
export function oauthToken(reply: HttpReply): Token {
  const { access_token: text, expires_in: seconds } = reply.json() as DataRecord;
  if (typeof text !== "string") throw reply.unexpected();
  return { text, expires: Date.now() + Number(seconds ?? 3600) * 1000 };
}

/** Returns the tokens of the service account that the machine runs as. */
export function metadataTokens(service: TokenService, server: string): Mint {
  const url = `${server}/computeMetadata/v1/instance/service-accounts/default/token?` +
    new URLSearchParams({ scopes: service.scopes.join() });
  const request = { url, headers: { "metadata-flavor": "Google" }, retries: 2, silenceMs: 5000 };
  return async () => oauthToken(await askForToken(service, request));
}

/** Returns the tokens of a service account that the holder of `source` may act as. */
export function impersonatedTokens(
  service: TokenService,
  source: Mint,
  url: string,
  delegates: Data = [],
): Mint {
  const hint = 'Give your own account the role "roles/iam.serviceAccountTokenCreator" on the ' +
    "service account that it impersonates.";
  return async () => {
    const headers = { authorization: `Bearer ${(await source()).text}` };
    const json = { scope: service.scopes, lifetime: "3600s", delegates };
    const reply = await askForToken(service, { url, headers, json }, hint);
    const { accessToken: text, expireTime } = reply.json() as DataRecord;
    if (typeof text !== "string") throw reply.unexpected();
    return { text, expires: Date.parse(`${expireTime}`) };
  };
}
