import type { EventBus } from "../events/mod.ts";
import type { Env } from "../files/mod.ts";

const PREFIX = "DBT_ENV_SECRET";

/**
 * Has `events` hide every `DBT_ENV_SECRET` variable. Under a narrow grant they cannot be listed,
 * so the environment that is returned also reports each as it is read.
 */
export function hideSecretVariables(env: Env, events: EventBus): Env {
  for (const value of Object.values(env.withPrefix(PREFIX))) events.hide(value);
  return {
    withPrefix: (prefix) => env.withPrefix(prefix),
    get(name: string): string | undefined {
      const value = env.get(name);
      if (value !== undefined && name.startsWith(PREFIX)) events.hide(value);
      return value;
    },
  };
}
