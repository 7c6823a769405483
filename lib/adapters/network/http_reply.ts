import { SluiceError } from "../../errors/mod.ts";

/** A whole answer, of any status. */
export class HttpReply {
  readonly status: number;
  readonly ok: boolean;
  readonly headers: Headers;

  /** `source` reads "BigQuery at bigquery.googleapis.com". */
  constructor(response: Response, readonly bytes: Uint8Array, private readonly source: string) {
    ({ status: this.status, ok: this.ok, headers: this.headers } = response);
  }

  text(): string {
    return new TextDecoder().decode(this.bytes);
  }

  /** Returns `undefined` for a body that is not JSON, such as a gateway's page. */
  jsonOrNothing(): unknown {
    try {
      return JSON.parse(this.text());
    } catch {
      return undefined;
    }
  }

  /** Throws for a body that is not JSON. */
  json(): unknown {
    const value = this.jsonOrNothing();
    if (value === undefined) throw this.unexpected();
    return value;
  }

  /** The error for an answer that the caller cannot use. A body may echo secrets, so it is left out. */
  unexpected(): SluiceError {
    const what = this.ok ? "something other than what was asked for" : `HTTP status ${this.status}`;
    const hint = this.status === 429 || this.status >= 500
      ? "The service may be busy. Run the command again later."
      : "Check the address and the login in profiles.yml, and any proxy on the way.";
    return new SluiceError("Database", `${this.source} answered with ${what}`, { hint });
  }
}
