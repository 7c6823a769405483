import { Buffer } from "node:buffer";
import { SluiceError } from "../../../errors/mod.ts";
import type { Credentials, LoginContext, Proof } from "./credentials.ts";
import type { OAuthClient } from "./method.ts";

interface Grant {
  access_token?: string;
  refresh_token?: string;
  expires_in?: number;
  error?: string;
}

/** A token this close to its end might not outlive the login. */
const MARGIN_SECONDS = 60;

/** Logs in with access tokens, for which it trades a refresh token. */
export function oauthCredentials(
  { refreshToken, clientId, clientSecret }: OAuthClient,
  { service, signal }: LoginContext,
): Credentials {
  let access: { token: string; goodUntil: number } | undefined;

  async function refresh(): Promise<string> {
    const client = Buffer.from(`${clientId}:${clientSecret}`).toString("base64");
    const reply = await service.http.send({
      url: `${service.origin}/oauth/token-request`,
      headers: { authorization: `Basic ${client}`, accept: "application/json" },
      body: new URLSearchParams({ grant_type: "refresh_token", refresh_token: refreshToken }),
      repeatable: true,
      signal,
    });
    const grant = (reply.jsonOrNothing() ?? {}) as Grant;
    if (!grant.access_token) {
      if (!/^\w{1,40}$/.test(grant.error ?? "")) throw reply.unexpected();
      throw new SluiceError("Database", `Snowflake refused the refresh token: ${grant.error}`, {
        hint: 'Check "oauth_client_id" and "oauth_client_secret", or get a new "token".',
      });
    }
    // An integration may let each refresh token be used only once.
    refreshToken = grant.refresh_token ?? refreshToken;
    const goodUntil = Date.now() + ((grant.expires_in ?? 0) - MARGIN_SECONDS) * 1000;
    access = { token: grant.access_token, goodUntil };
    return access.token;
  }

  return {
    async prove(): Promise<Proof> {
      const kept = access && Date.now() < access.goodUntil ? access.token : undefined;
      return {
        fields: { AUTHENTICATOR: "OAUTH", TOKEN: kept ?? await refresh() },
        discard: kept ? () => access = undefined : undefined,
      };
    },
  };
}
