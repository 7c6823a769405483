import { Buffer } from "node:buffer";
import { SluiceError } from "../../errors/mod.ts";
import { type BackOff, backOffMs, pause, retryAfterMs } from "./back_off.ts";
import { HttpReply } from "./http_reply.ts";
import { type Failure, failureOf, NoAnswerError, silence } from "./no_answer_error.ts";
import { trustingClient } from "./trusted_roots.ts";

/** How long and how often to try. A client has defaults, which a request may override. */
export interface Patience extends BackOff {
  /** Attempts after the first. */
  retries: number;
  /** An attempt fails when nothing arrives for this long. */
  silenceMs: number;
  /** No attempt starts later than this after the first, whatever `Retry-After` says. */
  deadlineMs: number;
}

/** What all requests to a service share. */
export interface HttpClientOptions extends Partial<Patience> {
  /** Its name in errors, such as "BigQuery". */
  service: string;
  headers?: Record<string, string>;
  /** Further authorities to trust, or a proxy. */
  transport?: Deno.CreateHttpClientOptions;
}

/** One request, which may take several attempts. */
export interface HttpRequest extends Partial<Patience> {
  /** POST if there is a body, else GET. */
  method?: string;
  /** A function is given the number of earlier attempts. */
  url: string | URL | ((attempts: number) => string | URL);
  headers?: Record<string, string>;
  body?: string | Uint8Array<ArrayBuffer> | Blob | URLSearchParams;
  /** A body to send as JSON. */
  json?: unknown;
  /**
   * Whether arriving twice is harmless, as for a read or a write under an id. It is true of GET
   * unless given. Any other request is sent again only when the server cannot have acted on it.
   */
  repeatable?: boolean;
  /** Gives each attempt's login headers. After a 401 it is asked, once, to `renew` them. */
  authorize?(renew: boolean): Promise<Record<string, string>>;
  /** Overrules, for one answer, whether to try again. `undefined` leaves it to the status. */
  triesAgain?(reply: HttpReply): boolean | undefined;
  /** Stops the attempt or the pause, and makes `send` throw its reason. */
  signal?: AbortSignal;
}

const DEFAULT_PATIENCE: Patience = {
  retries: 6,
  firstMs: 500,
  longestMs: 30_000,
  silenceMs: 120_000,
  deadlineMs: 600_000,
};
const TOO_MANY_REQUESTS = 429;
const PASSING_STATUSES: readonly number[] = [408, 500, 502, 503, 504];

/**
 * Speaks to a service through `fetch`. It follows no redirect, so that it contacts only the hosts
 * that it is given, and its errors hold no header, path, query or body.
 */
export class HttpClient implements Disposable {
  /** By whether they keep connections for the next request. */
  readonly #transports = new Map<boolean, Deno.HttpClient>();

  constructor(private readonly options: HttpClientOptions) {}

  /** Returns the last answer, whatever its status. Without one, it throws `NoAnswerError`. */
  async send(request: HttpRequest): Promise<HttpReply> {
    const patience = this.#patience(request);
    const deadline = performance.now() + patience.deadlineMs;
    const repeatable = isRepeatable(request);
    let [failures, sent, renew, renewed] = [0, false, false, false];
    for (let attempts = 0;; attempts++) {
      request.signal?.throwIfAborted();
      const url = this.#url(request, attempts);
      const login = await request.authorize?.(renew);
      const outcome = await this.#attempt(url, request, login, patience.silenceMs);
      const answered = outcome instanceof HttpReply;
      renew = answered && outcome.status === 401 && login !== undefined && !renewed;
      renewed ||= renew;
      if (renew) continue;

      sent ||= answered || outcome.sent;
      const again = answered
        ? request.triesAgain?.(outcome) ?? isPassing(outcome.status, repeatable)
        : outcome.passing && (repeatable || !outcome.sent);
      const asked = answered ? retryAfterMs(outcome.headers) ?? 0 : 0;
      const wait = Math.max(asked, backOffMs(patience, failures));
      if (!again || failures++ >= patience.retries || performance.now() + wait > deadline) {
        if (answered) return outcome;
        throw new NoAnswerError(this.options.service, url, { ...outcome, sent });
      }
      await pause(wait, request.signal);
    }
  }

  /** Closes the connections that were kept. */
  [Symbol.dispose](): void {
    for (const transport of this.#transports.values()) transport.close();
    this.#transports.clear();
  }

  // When a kept connection closes without an answer, `fetch` silently sends the request again.
  #transport(keeps: boolean): Deno.HttpClient {
    const options = { ...this.options.transport, ...!keeps && { poolMaxIdlePerHost: 0 } };
    return this.#transports.getOrInsertComputed(keeps, () => trustingClient(options));
  }

  #patience(request: HttpRequest): Patience {
    const patience = { ...DEFAULT_PATIENCE };
    for (const key of Object.keys(patience) as (keyof Patience)[]) {
      patience[key] = request[key] ?? this.options[key] ?? patience[key];
    }
    return patience;
  }

  #url({ url }: HttpRequest, attempts: number): URL {
    const parsed = URL.parse(typeof url === "function" ? url(attempts) : url);
    if (parsed && /^https?:$/.test(parsed.protocol)) return parsed;
    throw new SluiceError("Runtime", `An address of ${this.options.service} is not an HTTP URL`, {
      hint: "Check the address in profiles.yml.",
    });
  }

  #headers(request: HttpRequest, login?: Record<string, string>): Headers {
    const headers = new Headers();
    if (request.json !== undefined) headers.set("content-type", "application/json");
    const given = { ...this.options.headers, ...request.headers, ...login };
    for (const [name, value] of Object.entries(given)) {
      try {
        headers.set(name, value);
      } catch {
        // The runtime's own error quotes the value.
        throw new SluiceError(
          "Runtime",
          `The header "${name}" holds a character that HTTP forbids`,
          {
            hint: "Check the login in profiles.yml for line breaks and stray characters.",
          },
        );
      }
    }
    return headers;
  }

  async #attempt(
    url: URL,
    request: HttpRequest,
    login: Record<string, string> | undefined,
    silenceMs: number,
  ): Promise<HttpReply | Failure> {
    const { service } = this.options;
    const silent = new AbortController();
    const init = {
      method: methodOf(request),
      headers: this.#headers(request, login),
      body: request.json === undefined ? request.body : JSON.stringify(request.json),
      redirect: "manual",
      signal: AbortSignal.any([silent.signal, ...request.signal ? [request.signal] : []]),
      client: this.#transport(isRepeatable(request)),
    } as const;
    const watch = () => setTimeout(() => silent.abort(), silenceMs);
    let timer = watch();
    try {
      const response = await fetch(url, init);
      const chunks: Uint8Array[] = [];
      for await (const chunk of response.body ?? []) {
        clearTimeout(timer);
        timer = watch();
        chunks.push(chunk);
      }
      return new HttpReply(response, Buffer.concat(chunks), `${service} at ${url.host}`);
    } catch (thrown) {
      request.signal?.throwIfAborted();
      if (thrown instanceof Deno.errors.NotCapable) throw thrown;
      return silent.signal.aborted ? silence(silenceMs) : failureOf(thrown);
    } finally {
      clearTimeout(timer);
    }
  }
}

function methodOf({ method, body, json }: HttpRequest): string {
  return method ?? (body === undefined && json === undefined ? "GET" : "POST");
}

function isRepeatable(request: HttpRequest): boolean {
  return request.repeatable ?? methodOf(request) === "GET";
}

function isPassing(status: number, repeatable: boolean): boolean {
  return status === TOO_MANY_REQUESTS || (repeatable && PASSING_STATUSES.includes(status));
}
