import { type ErrorReport, reportOf } from "../errors/mod.ts";
import type { EventBus } from "../events/mod.ts";
import type { Env } from "../files/mod.ts";

const SECRET_PREFIX = "DBT_ENV_SECRET";

/** An environment that remembers the reads it refused. */
export interface WatchedEnv extends Env {
  readonly refusals: readonly ErrorReport[];
}

/**
 * Has `events` hide every `DBT_ENV_SECRET` variable. Under a narrow grant they cannot be listed,
 * so the environment that is returned also reports each as it is read.
 */
export function watchEnv(env: Env, events: EventBus): WatchedEnv {
  for (const value of Object.values(env.withPrefix(SECRET_PREFIX))) events.hide(value);
  const refusals: ErrorReport[] = [];
  return {
    refusals,
    withPrefix: (prefix) => env.withPrefix(prefix),
    fromFile: env.fromFile,
    get(name: string): string | undefined {
      try {
        const value = env.get(name);
        if (value !== undefined && name.startsWith(SECRET_PREFIX)) events.hide(value);
        return value;
      } catch (thrown) {
        refusals.push(reportOf(thrown));
        throw thrown;
      }
    },
  };
}
