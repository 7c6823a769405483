import { Mutex } from "../../../adapters/mod.ts";
import { HttpClient } from "../../../adapters/network/mod.ts";
import type { Env } from "../../../files/mod.ts";
import type { RedshiftProfile } from "../profile.ts";
import { awsKeys } from "./aws_keys.ts";
import { loginService } from "./login_service.ts";
import { isThrottled, type Login, loginFrom, passwordRequest } from "./password_request.ts";

/** A password is renewed this long before it expires. */
const MARGIN_MS = 60_000;

/** Gives each connection its login. Connections share a temporary password while it lasts. */
export class Logins implements Disposable {
  readonly #http = new HttpClient({ service: "AWS" });
  readonly #closing = new AbortController();
  readonly #turns = new Mutex();
  #current?: Login;

  constructor(private readonly profile: RedshiftProfile, private readonly env: Env) {}

  async get(): Promise<Login> {
    const { target: { method, user }, password, fields } = this.profile;
    if (method === "database") {
      return {
        user: user ?? fields.missing("user"),
        password: password ?? fields.missing("password"),
        expires: Infinity,
      };
    }
    if (method !== "iam" && method !== "iam_role") {
      const hint = 'Use "iam_role" with an "iam_profile" that logs in through Identity Center.';
      throw fields.error("method", `is "${method}", which Sluice does not support`, hint);
    }
    using _turn = await this.#turns.acquire();
    if (this.#current && this.#current.expires > Date.now() + MARGIN_MS) return this.#current;
    return this.#current = await this.#temporary();
  }

  async #temporary(): Promise<Login> {
    const service = loginService(this.profile, this.env);
    const { url, region } = service;
    const request = { url, method: "POST", ...passwordRequest(this.profile, service) };
    const { accessKeyId, secretAccessKey, sessionToken } = await awsKeys(
      this.profile,
      region,
      this.env,
    );
    const signing = { accessKeyId, secretAccessKey, sessionToken, region, service: service.name };
    const { AwsV4Signer } = await import("aws4fetch");
    return loginFrom(
      await this.#http.send({
        ...request,
        repeatable: true,
        // A signature holds its time, so each attempt has its own.
        authorize: async () =>
          Object.fromEntries((await new AwsV4Signer({ ...request, ...signing }).sign()).headers),
        triesAgain: (reply) => isThrottled(reply) || undefined,
        signal: this.#closing.signal,
      }),
    );
  }

  [Symbol.dispose](): void {
    this.#closing.abort();
    this.#http[Symbol.dispose]();
  }
}
