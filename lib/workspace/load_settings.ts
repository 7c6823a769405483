import { type LoadSettings, parseYamlOption, secretVars } from "../config/mod.ts";
import type { Invocation } from "./invocation.ts";

/** Returns what reading a project's settings files takes, before there is a target. */
export function loadSettings({ flags, events, env, id, startedAt }: Invocation): LoadSettings {
  const cliVars = parseYamlOption("--vars", flags.vars);
  for (const secret of secretVars(cliVars)) events.hide(secret);
  return { flags, events, env, cliVars, invocationId: id, runStartedAt: startedAt };
}
