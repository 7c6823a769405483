import { SluiceError } from "../../errors/mod.ts";

/** Why a request got no whole answer. */
export interface Failure {
  /** It holds no part of the request. */
  reason: string;
  /** Whether the server may have received the request. */
  sent: boolean;
  /** Whether another attempt could go differently. */
  passing: boolean;
  hint: string;
}

/** A request got no whole answer. It names only the host, since a path or query may be signed. */
export class NoAnswerError extends SluiceError {
  /** Whether the server may have received any attempt, and so may have acted on it. */
  readonly sent: boolean;

  constructor(service: string, url: URL, { reason, sent, hint }: Failure) {
    const problem = sent ? "Got no answer from" : "Cannot connect to";
    super("Database", `${problem} ${service} at ${url.host}: ${reason}`, { hint });
    this.sent = sent;
  }
}

const CHECK_NETWORK = "Check your connection, and the address in profiles.yml.";

/** The failure of a server that stays silent. */
export function silence(ms: number): Failure {
  const reason = `it sent nothing for ${ms / 1000} s`;
  return { reason, sent: true, passing: true, hint: CHECK_NETWORK };
}

/** Describes what `fetch` threw. Its own message repeats the URL, secrets and all. */
export function failureOf(thrown: unknown): Failure {
  const cause = thrown instanceof Error && thrown.cause instanceof Error ? thrown.cause : thrown;
  const text = cause instanceof Error ? cause.message : String(cause);
  const [, phase, detail = text] = /client error \((\w+)\): (.*)$/s.exec(text) ?? [];
  const reason = detail.includes("://")
    ? "the connection failed"
    : detail.replace(/^(?:tcp connect|dns) error: | \(os error \d+\)$/g, "");
  const sent = phase !== "Connect";
  if (sent || !/certificate|corrupt message|handshake\w/i.test(reason)) {
    return { reason, sent, passing: true, hint: CHECK_NETWORK };
  }
  const hint = "Check the address in profiles.yml. If a proxy or a private authority signs its " +
    "certificate, name that authority's file in SSL_CERT_FILE.";
  return { reason, sent, passing: false, hint };
}
