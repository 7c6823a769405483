import { HttpClient, type HttpReply, type HttpRequest } from "../../../adapters/network/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";
import type { DataRecord } from "../../../python/mod.ts";
import { AccessTokens } from "../login/access_tokens.ts";
import type { BigQueryProfile } from "../profile.ts";
import { errorIn, hasStatus } from "./errors.ts";
import type { Path } from "./resources.ts";

/** One call of the API. Each is harmless to repeat. */
export interface Call extends Omit<HttpRequest, "url"> {
  /** Those that are `undefined` are left out. */
  query?: Record<string, string | number | boolean | undefined>;
}

const PAGE_ITEMS = 10_000;
/** The deadline ends the attempts long before this does. */
const RETRIES = 30;

function encodePart(part: string): string {
  // A URL would lose these, and name the dataset where a table was meant.
  if (/^\.{0,2}$/.test(part)) {
    throw new SluiceError("Runtime", `"${part}" is not a name that BigQuery allows`, {
      hint: "Check that the relation has a project, a dataset and a name.",
    });
  }
  return encodeURIComponent(part);
}

/** BigQuery's REST API, as one target reaches it. */
export class BigQueryApi implements Disposable {
  /** Until it is, no request can have reached BigQuery. */
  loggedIn = false;
  readonly #http: HttpClient;
  readonly #tokens: AccessTokens;
  readonly #closing = new AbortController();

  constructor(readonly profile: BigQueryProfile) {
    const { login, retryDeadline } = profile;
    const deadlineMs = retryDeadline ? retryDeadline * 1000 : undefined;
    this.#http = new HttpClient({ service: "BigQuery", deadlineMs });
    const service = { http: this.#http, scopes: login.scopes, signal: this.#closing.signal };
    this.#tokens = new AccessTokens(service, login);
  }

  /** Returns the address of a resource. `prefix` is "/upload" for sending a file. */
  url(path: Path, query: Call["query"] = {}, prefix = ""): string {
    const given = Object.entries({ prettyPrint: false, ...query })
      .flatMap(([name, value]) => value === undefined ? [] : [[name, `${value}`]]);
    const parts = path.map(encodePart).join("/");
    return `${this.profile.endpoint}${prefix}/bigquery/v2/${parts}?${new URLSearchParams(given)}`;
  }

  /** Sends a request under the login, and throws BigQuery's error if it answers with one. */
  async send(request: HttpRequest): Promise<HttpReply> {
    const quotaProject = this.profile.quotaProject ?? this.#tokens.quotaProject;
    let token: string | undefined;
    const reply = await this.#http.send({
      repeatable: true,
      triesAgain: (answer) => errorIn(answer)?.isPassing || undefined,
      ...request,
      authorize: async (renew) => {
        token = await untilAborted(this.#tokens.get(renew ? token : undefined), request.signal);
        this.loggedIn = true;
        const charged = quotaProject && { "x-goog-user-project": quotaProject };
        return { authorization: `Bearer ${token}`, ...charged };
      },
    });
    if (reply.status < 400) return reply;
    throw errorIn(reply) ?? reply.unexpected();
  }

  /** Returns the answer to a call, as the type that Google documents for it. */
  async call<Resource>(path: Path, { query, ...request }: Call = {}): Promise<Resource> {
    const reply = await this.send({ ...request, url: this.url(path, query) });
    if (!reply.ok) throw reply.unexpected();
    return (request.method === "DELETE" ? {} : reply.json()) as Resource;
  }

  /** Does the same, but gives `null` for what does not exist. */
  find<Resource>(path: Path, call: Call = {}): Promise<Resource | null> {
    return this.call<Resource>(path, call).catch((error) => {
      if (hasStatus(error, 404)) return null;
      throw error;
    });
  }

  /** Returns every item of a collection, or `null` if what holds it does not exist. */
  async list(path: Path, signal: AbortSignal): Promise<DataRecord[] | null> {
    const items: DataRecord[] = [];
    let pageToken: string | undefined;
    do {
      const call = { query: { maxResults: PAGE_ITEMS, pageToken }, signal };
      // A later page that is missing must not pass for an empty dataset.
      const page =
        await (pageToken ? this.call<DataRecord>(path, call) : this.find<DataRecord>(path, call));
      if (!page) return null;
      items.push(...page[path.at(-1)!] as DataRecord[] ?? []);
      pageToken = page.nextPageToken as string | undefined;
    } while (pageToken);
    return items;
  }

  /** Does what `call` does, but for as long as the deadline allows: a job is running meanwhile. */
  watch<Resource>(path: Path, call: Call): Promise<Resource> {
    return this.call(path, { retries: RETRIES, ...call });
  }

  [Symbol.dispose](): void {
    this.#closing.abort();
    this.#http[Symbol.dispose]();
  }
}

/** Stops waiting for work that others share, and that therefore goes on. */
async function untilAborted<Result>(work: Promise<Result>, signal?: AbortSignal): Promise<Result> {
  const { promise: aborted, reject } = Promise.withResolvers<never>();
  const stop = () => reject(signal?.reason);
  signal?.addEventListener("abort", stop);
  try {
    return await Promise.race([work, aborted]);
  } finally {
    signal?.removeEventListener("abort", stop);
  }
}
