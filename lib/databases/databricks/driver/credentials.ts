import type { HttpClient } from "../../../adapters/network/mod.ts";
import type { Access, Login } from "../profile.ts";
import { Refusal, refusalOf } from "./errors.ts";

interface Token {
  value: string;
  /** By `Date.now`, which also counts the time that a machine sleeps. */
  renewAt: number;
}

/** A token is renewed once this much of its life has passed. */
const USED_SHARE = 0.8;

/** The bearer token that all sessions share. */
export class Credentials {
  #token?: Token;
  #fetching?: Promise<Token>;

  constructor(
    private readonly access: Access,
    private readonly http: HttpClient,
    private readonly signal: AbortSignal,
  ) {}

  /** Returns a token, which is not the one that was `refused` if another can be had. */
  async token(refused?: string): Promise<string> {
    const { login } = this.access;
    if (login.kind === "token") return login.token;
    const held = this.#token;
    if (held && held.value !== refused && Date.now() < held.renewAt) return held.value;
    this.#fetching ??= this.#fetch(login).finally(() => this.#fetching = undefined);
    return (this.#token = await this.#fetching).value;
  }

  async #fetch({ id, secret }: Login & { kind: "client" }): Promise<Token> {
    const reply = await this.http.send({
      url: `${this.access.origin}/oidc/v1/token`,
      headers: { authorization: `Basic ${new TextEncoder().encode(`${id}:${secret}`).toBase64()}` },
      body: new URLSearchParams({ grant_type: "client_credentials", scope: "all-apis" }),
      repeatable: true,
      signal: this.signal,
    });
    const { access_token: value, expires_in: seconds = 3600, error } =
      (reply.jsonOrNothing() ?? {}) as Record<string, unknown>;
    if (reply.ok && typeof value === "string") {
      return { value, renewAt: Date.now() + Number(seconds) * 1000 * USED_SHARE };
    }
    // The description that comes with the code may quote the request.
    if (typeof error !== "string" || !/^[a-z_]+$/.test(error)) throw refusalOf(reply, secret);
    throw new Refusal("Database", `Databricks refused the service principal: ${error}`, {
      hint: 'Check "client_id" and "client_secret" in profiles.yml. ' +
        "The secret must be an OAuth secret made in Databricks, not one from Microsoft Entra.",
    });
  }
}
