import { SluiceError } from "../../errors/mod.ts";
import type { SparkProfile } from "./profile.ts";

/** What can keep a connection from opening, in the order to try. `waits` is whether time may cure it. */
const CONNECT_FAILURES: { pattern: RegExp; waits: boolean; hint: string }[] = [
  {
    pattern: /^Authentication error|HTTP status 40[13]/,
    waits: false,
    hint: 'Check "user" and "password", or "token", in profiles.yml.',
  },
  {
    pattern: /HTTP status (3..|40[045])/,
    waits: false,
    hint: 'Check "http_path", or "cluster" and "organization", in profiles.yml.',
  },
  {
    pattern: /certificate|issuer|altnames/i,
    waits: false,
    hint: 'Give the server\'s authority as "ssl_root_cert" in profiles.yml, and check "host".',
  },
  {
    pattern: /refused|ENOTFOUND|EAI_AGAIN|UNREACH|HTTP status|pending|temporarily_unavailable/i,
    waits: true,
    hint: 'Check that the server is running, and "host" and "port" in profiles.yml.',
  },
  {
    pattern: /^/,
    waits: true,
    hint: 'Check that "method", "auth" and "use_ssl" in profiles.yml match the server.',
  },
];

/** The server gave no answer. It is never shown as it is: the caller knows what that means. */
export class LinkError extends Error {
  constructor(cause: unknown) {
    const { statusCode, code, message } = cause as Record<string, unknown>;
    const refused = code === "ECONNREFUSED" ? "the connection was refused" : undefined;
    const status = statusCode ? `the server answered with HTTP status ${statusCode}` : undefined;
    super(status ?? refused ?? String(message || code || cause), { cause });
  }
}

const failureOf = ({ message }: Error) => CONNECT_FAILURES.find((f) => f.pattern.test(message))!;

/** Whether connecting again later could succeed. */
export function isTransient(error: Error): boolean {
  if (error instanceof LinkError) return failureOf(error).waits;
  return /pending|temporarily_unavailable/i.test(error.message);
}

/** Reports a failure to connect. */
export function connectError(error: Error, { host, port }: SparkProfile): SluiceError {
  const hint = error instanceof LinkError
    ? failureOf(error).hint
    : 'Check "server_side_parameters" in profiles.yml, and the server\'s log.';
  const message = `Cannot connect to Spark at ${host}:${port}: ${error.message}`;
  return new SluiceError("Database", message, { hint });
}

/** Reports a connection that ended while it was in use. */
export function lostError({ message }: LinkError): SluiceError {
  return new SluiceError(
    "Database",
    `The connection to Spark was lost: ${message}\n` +
      "The last statement may have taken effect or still be running, and was not sent again.",
    { hint: "Check the server, then run `sluice retry`." },
  );
}

const POSITION = /(?:; | ?\()line (\d+),? pos (\d+)\)?(?:\n.*\n-*\^+)?/;
const JAVA_CLASS = /(?:[a-z]\w*\.){2,}[\w$]*(?:Exception|Error)\w*: /g;

function plainText(text: string): string {
  return text.replace(JAVA_CLASS, "")
    .replace(/^Error running query: (\[[\w.]+\]\s+(?=\[))?/, "")
    .replace(/Job aborted due to stage failure: .*? Lost task .*?executor \w+\): /, "")
    // An error in analysis ends with the whole plan, and one in parsing with the whole statement.
    .replace(/;\n[^]*/, "")
    .replace(/\n+== SQL ==\n(?:.*\n)*?(.*\n-*\^+)[^]*/, "\n$1")
    .trim();
}

/** Reports the server's complaint and its root cause, without Java's stack and class names. */
export function statementError(serverMessage: string): SluiceError {
  const first = plainText(serverMessage.split(/\n\s+at /, 1)[0]);
  const causes = Array.from(serverMessage.matchAll(/^Caused by: (.*)/gm), ([, line]) => line);
  const cause = plainText(causes.at(-1) ?? "").replace(/;$/, "");
  const message = first.includes(cause) ? first : `${first}\n${cause}`;
  const [quoted, line, pos] = POSITION.exec(first) ?? [];
  const position = quoted ? { line: Number(line), column: Number(pos) + 1, quoted } : undefined;
  return new SluiceError("Database", message, { position });
}
