import type { HttpReply } from "../../../adapters/network/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";
import type { ErrorItem } from "./resources.ts";

/** The reasons for which Google says to try again later. */
const PASSING = /^(?:job)?(?:backendError|internalError|rateLimitExceeded)$|^badGateway$/i;

const HINTS: Record<string, string> = {
  accessDenied: "Check the roles of the account that profiles.yml logs in as.",
  authError: "Check the login in profiles.yml. Its token may have expired.",
  bytesBilledLimitExceeded: 'Make the query read less, or raise "maximum_bytes_billed".',
  quotaExceeded: "Wait for the quota to refill, or ask Google to raise it.",
  rateLimitExceeded: 'Use fewer "threads", or raise "job_retries" in profiles.yml.',
  timeout: 'Raise "job_execution_timeout_seconds", or make the query cheaper.',
};

/** BigQuery refused a request, or a job failed. */
export class BigQueryError extends SluiceError {
  readonly reason: string;

  /** `status` is that of the answer, and 0 for a job that failed. */
  constructor(items: ErrorItem[], readonly status = 0) {
    const reason = status === 401 ? "authError" : items[0]?.reason ?? "";
    const messages = new Set(items.map(({ message }) => message?.trim() ?? reason));
    const message = [...messages].join("\n");
    const [quoted, line, column] = / at \[(\d+):(\d+)\]/.exec(message) ?? [];
    const position = quoted ? { line: Number(line), column: Number(column), quoted } : undefined;
    super("Database", message, { hint: HINTS[reason], position });
    this.reason = reason;
  }

  /** Whether the same request could succeed later. */
  get isPassing(): boolean {
    return PASSING.test(this.reason);
  }
}

/** Returns the error in an answer, if it is in Google's format. */
export function errorIn(reply: HttpReply): BigQueryError | undefined {
  if (reply.ok) return undefined;
  type Body = { error?: ErrorItem & { errors?: ErrorItem[] } } | null | undefined;
  const error = (reply.jsonOrNothing() as Body)?.error;
  if (!error?.message) return undefined;
  return new BigQueryError(error.errors?.length ? error.errors : [error], reply.status);
}

/** Whether BigQuery answered with one of `statuses`. */
export function hasStatus(error: unknown, ...statuses: number[]): error is BigQueryError {
  return error instanceof BigQueryError && statuses.includes(error.status);
}
