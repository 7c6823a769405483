import { HttpClient, type HttpReply, type Patience } from "../../../adapters/network/mod.ts";
import { SLUICE_VERSION } from "../../../flags/mod.ts";
import type { SnowflakeProfile } from "../profile.ts";

/** What every answer of the drivers' protocol is wrapped in. A refusal has HTTP status 200 too. */
export interface Answer<Data = unknown> {
  success: boolean;
  code?: string | null;
  message?: string | null;
  data?: Data | null;
}

/** One call of the protocol. It is a GET unless it has a body. */
export interface Call {
  path: string;
  query?: Record<string, string | null>;
  json?: object;
  token?: string;
  /** Snowflake acts on each id only once, which is what makes it safe to send a write again. */
  requestId?: string;
  patience?: Partial<Patience>;
  signal?: AbortSignal;
}

const REDIRECTS: readonly number[] = [307, 308];

function isPage({ ok, bytes }: HttpReply): boolean {
  return ok && !/^\s*\{/.test(String.fromCharCode(...bytes.subarray(0, 16)));
}

/** The server of one account. */
export class Service implements Disposable {
  readonly origin: string;
  readonly http: HttpClient;

  constructor({ origin, proxy }: SnowflakeProfile, patience: Partial<Patience> = {}) {
    this.origin = origin;
    this.http = new HttpClient({
      service: "Snowflake",
      headers: { "user-agent": `Sluice/${SLUICE_VERSION}` },
      transport: proxy ? { proxy: { url: proxy } } : undefined,
      ...patience,
    });
  }

  /** Makes a call, and repeats it under the same id until there is an answer. */
  async call<Data>(call: Call): Promise<Answer<Data>> {
    const { json, token, patience, signal, requestId = crypto.randomUUID() } = call;
    const clientStartTime = String(Date.now());
    let address = this.#own(call.path);
    const reply = await this.http.send({
      url: (attempts) => {
        const url = new URL(address);
        const retry = attempts > 0 && { retryCount: String(attempts), clientStartTime };
        const query = { ...call.query, requestId, request_guid: crypto.randomUUID(), ...retry };
        for (const [name, value] of Object.entries(query)) {
          if (value) url.searchParams.set(name, value);
        }
        return url;
      },
      headers: {
        accept: "application/snowflake",
        ...token && { authorization: `Snowflake Token="${token}"` },
      },
      json,
      repeatable: true,
      triesAgain: (reply: HttpReply) => {
        const location = REDIRECTS.includes(reply.status) && reply.headers.get("location");
        if (location) address = this.#own(location);
        // A gateway that is restarting may answer with a page of its own.
        return location || isPage(reply) ? true : undefined;
      },
      ...patience,
      signal,
    });
    const answer = reply.jsonOrNothing() as Answer<Data> | null | undefined;
    if (typeof answer?.success !== "boolean") throw reply.unexpected();
    return answer;
  }

  /** Takes only the path and query of an address, so that no answer can lead a token elsewhere. */
  #own(address: string): string {
    const { pathname, search } = new URL(address, this.origin);
    return this.origin + pathname + search;
  }

  [Symbol.dispose](): void {
    this.http[Symbol.dispose]();
  }
}
