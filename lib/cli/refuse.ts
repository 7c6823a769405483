import { formatError, reportOf } from "../errors/mod.ts";
import { EventBus, neutralize } from "../events/mod.ts";
import { explainRefusal } from "../permissions/mod.ts";
import type { Host, Outcome } from "./host.ts";
import { watchEnv } from "./watched_env.ts";

/** Reports an error for which there is no stream of events, on standard error. */
export function refuse(thrown: unknown, host: Host, trace = false): Outcome {
  const events = new EventBus();
  watchEnv(host.env, events);
  const error = events.scrubData(explainRefusal(reportOf(thrown)));
  host.stderr.write(`${neutralize(formatError(error, { trace }), false)}\n`);
  return { exitCode: 2, error };
}
