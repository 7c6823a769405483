import assert from "node:assert/strict";
import type { LoadSettings } from "../../lib/config/mod.ts";
import { formatError, SluiceError } from "../../lib/errors/mod.ts";
import { EventBus, textStyle } from "../../lib/events/mod.ts";
import { fixedEnv } from "../../lib/files/mod.ts";
import { defaultFlags, type Flags } from "../../lib/flags/mod.ts";
import type { DataRecord } from "../../lib/python/mod.ts";

/** Settings whose events are collected as lines. */
export interface TestSettings extends LoadSettings {
  lines: string[];
}

/** Returns the settings of a `parse` on Postgres. */
export function settingsWith(
  changes: { env?: Record<string, string>; flags?: Partial<Flags>; cliVars?: DataRecord } = {},
): TestSettings {
  const lines: string[] = [];
  const flags = defaultFlags("parse", { show_all_deprecations: true, ...changes.flags });
  const events = new EventBus({
    flags,
    sinks: [{ level: "info", write: (entry) => lines.push(entry.text(textStyle(false))) }],
  });
  const target = { type: "postgres", name: "dev" };
  return {
    flags,
    events,
    lines,
    target,
    env: fixedEnv(changes.env ?? {}),
    cliVars: changes.cliVars ?? {},
  };
}

/** Returns the error that `action` must give, as the user reads it. */
export function errorOf(action: () => unknown): string {
  try {
    action();
  } catch (thrown) {
    return shown(thrown);
  }
  assert.fail("There was no error");
}

/** Like `errorOf`, for work that is under way. */
export function failureOf(work: Promise<unknown>): Promise<string> {
  return work.then(() => assert.fail("There was no error"), shown);
}

function shown(thrown: unknown): string {
  if (!(thrown instanceof SluiceError)) throw thrown;
  return formatError(thrown.report);
}
