import { DeadlockError } from "../../adapters/mod.ts";
import { type QueryPosition, SluiceError } from "../../errors/mod.ts";
import { addressOf, type Endpoint } from "./libpq/endpoints.ts";
import type { Settings } from "./libpq/settings.ts";

/** The fields of an error that the server sent. */
export interface ServerError {
  message: string;
  code?: string;
  /** Counts characters of the query, from 1. */
  position?: string;
  detail?: string;
  hint?: string;
  where?: string;
}

const EXCERPT_WIDTH = 100;

/** The next step for each kind of failure to connect. */
const CONNECT_HINTS: [code: RegExp, hint: string][] = [
  [/^28/, 'Check "user" and "password" in profiles.yml, and the server\'s pg_hba.conf.'],
  [/^3D/, 'Create the database, or correct "dbname" in profiles.yml.'],
  [/^(42|22)/, 'Check "role" and "search_path" in profiles.yml, and PGOPTIONS and PGTZ.'],
  [/^08P01/, 'Check the pooler\'s log. If it refuses the parameter "options", unset PGOPTIONS.'],
  [/^(AUTH|CHANNEL)_/, "Check PGREQUIREAUTH, PGCHANNELBINDING and the server's pg_hba.conf."],
  [
    /SSL|TLS|CERT|SIGNATURE/,
    'Check "sslmode" and "sslrootcert" in profiles.yml, and the PGSSL variables.',
  ],
  [/^/, 'Check that the server is running, and "host" and "port" in profiles.yml.'],
];

/** Returns the SQLSTATE or system code of an error, or "". */
export function codeOf(error: unknown): string {
  return error instanceof Error && "code" in error ? String(error.code) : "";
}

function positionIn(sql: string, position: number): QueryPosition {
  const offset = Array.from(sql).slice(0, position - 1).join("").length;
  const lines = sql.slice(0, offset).split("\n");
  const before = lines[lines.length - 1].slice(-EXCERPT_WIDTH);
  const after = sql.slice(offset, offset + EXCERPT_WIDTH).split(/\r?\n/)[0];
  const lead = `LINE ${lines.length}: ${before.replaceAll("\t", " ")}`;
  const column = Array.from(lines[lines.length - 1]).length + 1;
  const quoted = `\n${lead}${after}\n${" ".repeat(lead.length)}^`;
  return { line: lines.length, column, quoted, sql };
}

/** Lays out the server's complaint about `sql` as psql does. */
export function queryError(error: ServerError, sql: string): SluiceError {
  const labelled = { DETAIL: error.detail, HINT: error.hint, CONTEXT: error.where };
  const position = error.position ? positionIn(sql, Number(error.position)) : undefined;
  const message = [
    error.message + (position?.quoted ?? ""),
    ...Object.entries(labelled).flatMap(([label, text]) => text ? [`${label}:  ${text}`] : []),
  ].join("\n");
  return new (error.code === "40P01" ? DeadlockError : SluiceError)("Database", message, {
    position,
  });
}

/** Reports a connection that ended. `undone` is whether the statement is sure to be rolled back. */
export function lostError(server: string, cause: unknown, undone: boolean): SluiceError {
  const reason = cause instanceof Error && "severity" in cause ? `: ${cause.message}` : "";
  const outcome = undone
    ? "The open transaction was not committed."
    : "The last statement may or may not have taken effect, and was not sent again.";
  return new SluiceError("Database", `The connection to ${server} was lost${reason}\n${outcome}`, {
    hint: "Check the server, then run `sluice retry`.",
  });
}

/** Why one server could not be used. */
export interface FailedAttempt {
  endpoint: Endpoint;
  error: unknown;
}

/** Reports a failure to connect to each of the servers that were tried. */
export function connectError(
  attempts: FailedAttempt[],
  settings: Settings,
  ownHints: typeof CONNECT_HINTS = [],
): SluiceError {
  const seconds = settings.get("connect_timeout");
  const reasons: Record<string, string> = {
    ECONNREFUSED: "the connection was refused",
    CONNECT_TIMEOUT: `there was no answer within the connect_timeout of ${seconds} s`,
    CONNECTION_CLOSED: "the server closed the connection",
    CONNECTION_DESTROYED: "the server is full, or closed the connection",
    SSL_NOT_SUPPORTED: "the server does not support SSL",
  };
  const lines = attempts.map(({ endpoint, error }) => {
    const reason = reasons[codeOf(error)] ?? (error instanceof Error ? error.message : `${error}`);
    const server = `database "${settings.database}" at ${endpoint.socket ?? addressOf(endpoint)}`;
    return `Cannot connect to ${server} as "${settings.user}": ${reason}`;
  });
  const code = codeOf(attempts.at(-1)?.error);
  return new SluiceError("Database", [...new Set(lines)].join("\n"), {
    hint: [...ownHints, ...CONNECT_HINTS].find(([pattern]) => pattern.test(code))?.[1],
  });
}
