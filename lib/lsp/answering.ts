import {
  type CancellationToken,
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
} from "vscode-languageserver";
import { formatError, reportOf } from "../errors/mod.ts";
import type { EventBus } from "../events/mod.ts";
import { explainRefusal } from "../permissions/mod.ts";

/** Makes a request's handler of the work behind it. */
export type Answer = <Params, Result>(
  work: (params: Params, signal: AbortSignal) => Promise<Result>,
) => (params: Params, token: CancellationToken) => Promise<Result>;

/**
 * Keeps secrets out of every answer, and turns what is thrown into the protocol's errors.
 * `stopping` cancels any SQL that is running.
 */
export function answering(events: EventBus, stopping: AbortSignal): Answer {
  return (work) => async (params, token) => {
    const cancelled = new AbortController();
    // A request without parameters is given only its token.
    token?.onCancellationRequested(() => cancelled.abort());
    if (token?.isCancellationRequested) cancelled.abort();
    try {
      return events.scrubData(await work(params, AbortSignal.any([stopping, cancelled.signal])));
    } catch (thrown) {
      const { trace: _, ...report } = events.scrubData(explainRefusal(reportOf(thrown)));
      const failed = report.kind === "Usage"
        ? ErrorCodes.InvalidParams
        : LSPErrorCodes.RequestFailed;
      const code = cancelled.signal.aborted ? LSPErrorCodes.RequestCancelled : failed;
      throw new ResponseError(code, formatError(report), report);
    }
  };
}
