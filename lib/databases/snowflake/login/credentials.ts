import type { Service } from "../driver/service.ts";
import type { SnowflakeProfile } from "../profile.ts";
import type { TokenStore } from "./token_store.ts";

/** What a login request says to prove who is asking. */
export interface Proof {
  fields: Record<string, string>;
  /** Session parameters that go with it. */
  parameters?: Record<string, boolean>;
  /** For a proof that was kept from earlier. If Snowflake refuses it, a new one may still do. */
  discard?(): void;
}

/** The tokens that a login may give, to spare the user the next one. */
export interface IssuedTokens {
  idToken?: string | null;
  mfaToken?: string | null;
}

/** One way to log in. Its methods are called one at a time. */
export interface Credentials {
  prove(): Promise<Proof>;
  keep?(tokens: IssuedTokens): void;
}

/** What the ways to log in may use. */
export interface LoginContext {
  profile: SnowflakeProfile;
  service: Service;
  tokens: TokenStore;
  /** Shows the user an address at which to sign in. */
  visit(url: string): void;
  /** Aborted when the driver closes. */
  signal: AbortSignal;
}
