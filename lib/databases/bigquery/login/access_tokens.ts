import { existsSync } from "node:fs";
import { NoAnswerError } from "../../../adapters/network/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";
import { type DataRecord, isRecord } from "../../../python/mod.ts";
import { readCredentials } from "./credentials.ts";
import type { Login } from "./settings.ts";
import {
  impersonatedTokens,
  metadataTokens,
  type Mint,
  type Token,
  type TokenService,
} from "./token_service.ts";

/** A token is renewed this long before it ends. Metadata servers renew theirs four minutes before. */
const MARGIN_MS = 180_000;

function noDefaultCredentials(): SluiceError {
  return new SluiceError("Runtime", "Cannot find application default credentials for BigQuery", {
    hint: "Run `gcloud auth application-default login`, or set GOOGLE_APPLICATION_CREDENTIALS.",
  });
}

function tokensOf(service: TokenService, credentials: DataRecord): Mint {
  const { source_credentials: source, service_account_impersonation_url: url } = credentials;
  if (isRecord(source)) {
    return impersonatedTokens(service, tokensOf(service, source), `${url}`, credentials.delegates);
  }
  let { token } = credentials;
  return async () => {
    if (typeof token !== "string") {
      return await (await import("./library_tokens.ts")).libraryToken(service, credentials);
    }
    // A token that the profile holds is used until it is refused.
    const given = { text: token, expires: Infinity };
    if (credentials.refresh_token) token = null;
    return given;
  };
}

function machineTokens(service: TokenService, server: string): Mint {
  const mint = metadataTokens(service, server);
  return () =>
    mint().catch((error) => {
      throw error instanceof NoAnswerError ? noDefaultCredentials() : error;
    });
}

/** The access tokens of one target, which all of its connections share. */
export class AccessTokens {
  /** The project that a user's default credentials say to charge requests to. */
  readonly quotaProject: string | null = null;
  readonly #mint: Mint;
  #current?: Promise<Token>;

  constructor(service: TokenService, { inline, file, metadata, impersonationUrl, method }: Login) {
    const named = file && (method !== "oauth" || existsSync(file));
    const credentials = inline ?? (named ? readCredentials(file) : undefined);
    let own: Mint;
    if (credentials) {
      own = tokensOf(service, credentials);
      const { quota_project_id: quota } = credentials;
      if (quota && !impersonationUrl) this.quotaProject = `${quota}`;
    } else if (metadata) own = machineTokens(service, metadata);
    else throw noDefaultCredentials();
    this.#mint = impersonationUrl ? impersonatedTokens(service, own, impersonationUrl) : own;
  }

  /** Returns a token that is still good, and is not the one that the server has just `refused`. */
  async get(refused?: string): Promise<string> {
    const held = this.#current;
    const token = await held?.catch(() => undefined);
    if (token && token.text !== refused && token.expires - MARGIN_MS > Date.now()) {
      return token.text;
    }
    // Of those who find the same token spent, only the first renews it.
    if (this.#current === held) this.#current = this.#mint();
    return (await this.#current!).text;
  }
}
