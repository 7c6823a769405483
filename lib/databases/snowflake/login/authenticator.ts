import { Mutex } from "../../../adapters/mod.ts";
import { pause } from "../../../adapters/network/mod.ts";
import { loginError } from "../driver/errors.ts";
import type { Answer } from "../driver/service.ts";
import type { SessionGrant } from "../driver/session.ts";
import { chooseCredentials } from "./choose_credentials.ts";
import { clientFields } from "./client_fields.ts";
import type { Credentials, IssuedTokens, LoginContext, Proof } from "./credentials.ts";

type LoginData = SessionGrant & IssuedTokens & { nextAction?: string; inFlightCtx?: string };

/** Beyond those that `connect_retries` asks for. */
const OWN_RETRIES = 2;

/** Opens sessions for one target. */
export class Authenticator {
  #credentials?: Promise<Credentials>;
  readonly #turn = new Mutex();
  #proven = false;
  /** Threads that each tried a wrong password would get the user locked out. */
  #refusal?: Error;

  constructor(private readonly context: LoginContext) {}

  /** Logs in. */
  async logIn(): Promise<SessionGrant> {
    const credentials = await (this.#credentials ??= chooseCredentials(this.context));
    // Credentials that hold nothing can serve many logins at once, when they are known to work.
    const isFixed = !credentials.keep && this.context.profile.login.kind !== "refresh";
    using turn = await this.#turn.acquire();
    if (this.#refusal) throw this.#refusal;
    if (this.#proven && isFixed) turn[Symbol.dispose]();
    const grant = await this.#persevere(credentials);
    this.#proven = true;
    credentials.keep?.(grant);
    return grant;
  }

  async #persevere(credentials: Credentials): Promise<LoginData> {
    const { profile, signal } = this.context;
    for (let refusals = 0;;) {
      const proof = await credentials.prove();
      const answer = await this.#ask(proof);
      if (answer.success && answer.data?.token) return answer.data;
      if (proof.discard) proof.discard();
      else if (profile.retriesRefusals && refusals++ < profile.connectRetries) {
        await pause((profile.connectPause ?? refusals ** 2) * 1000, signal);
      } else throw this.#refusal = loginError(answer, profile);
    }
  }

  async #ask(proof: Proof): Promise<Answer<LoginData>> {
    const client = clientFields(this.context.profile);
    const SESSION_PARAMETERS = { ...this.context.profile.sessionParameters, ...proof.parameters };
    const data = { ...client, ...proof.fields, SESSION_PARAMETERS };
    let answer = await this.#send({ data });
    if (answer.data?.nextAction?.startsWith("EXT_AUTHN_DUO")) {
      const { inFlightCtx } = answer.data;
      answer = await this.#send({ data: { ...data, EXT_AUTHN_DUO_METHOD: "push" }, inFlightCtx });
    }
    if (answer.data?.nextAction !== "EXT_AUTHN_SUCCESS") return answer;
    return await this.#send({ data: client, inFlightCtx: answer.data.inFlightCtx });
  }

  #send(json: object): Promise<Answer<LoginData>> {
    const { profile, service, signal } = this.context;
    const { database, schema, warehouse, role, connectRetries, connectPause } = profile;
    const pauseMs = connectPause === null ? undefined : connectPause * 1000;
    return service.call({
      path: "/session/v1/login-request",
      query: { databaseName: database, schemaName: schema, warehouse, roleName: role },
      json,
      patience: { retries: connectRetries + OWN_RETRIES, firstMs: pauseMs, longestMs: pauseMs },
      signal,
    });
  }
}
