import { type Invocation, runCommand } from "../commands/mod.ts";
import { formatError, reportOf } from "../errors/mod.ts";
import { EventBus, type Origin, type Sink } from "../events/mod.ts";
import { COMMANDS, DBT_VERSION, type Flags, SLUICE_VERSION } from "../flags/mod.ts";
import { explainRefusal, requireAccess } from "../permissions/mod.ts";
import type { Host, Outcome } from "./host.ts";
import { callbackSink, consoleSink, fileSink } from "./output/sinks.ts";
import { hideSecretVariables } from "./secret_variables.ts";
import type { Settled } from "./settle_flags.ts";

const CUSTOM_PREFIX = "DBT_ENV_CUSTOM_ENV_";
const LOG_VERSION = 3;

/** Runs one command in this thread, from its first event to its last. */
export async function invoke(settled: Settled, host: Host): Promise<Outcome> {
  const { flags } = settled;
  const id = crypto.randomUUID();
  const startedAt = Date.now();
  let reachedDatabase = false;
  const sinks = sinksFor(settled, host, id);
  if (host.ask) {
    sinks.push({ level: "debug", write: ({ name }) => reachedDatabase ||= name === "SQLQuery" });
  }
  const events = new EventBus({ sinks, flags });
  const { cwd, signal, manifest, ask, confinement, isolateTemplates } = host;
  const env = hideSecretVariables(host.env, events);
  const invocation: Invocation = {
    ...{ id, startedAt, flags, events, env },
    ...{ cwd, signal, manifest, ask, confinement, isolateTemplates },
  };
  try {
    const outcome = await attempt(invocation, settled);
    events.summarizeDeprecations();
    events.emit({
      name: "CommandCompleted",
      data: {
        command: `sluice ${COMMANDS[flags.which].words}`,
        success: outcome.exitCode === 0,
        completed_at: new Date().toISOString(),
        elapsed: (Date.now() - startedAt) / 1000,
      },
    });
    return { ...outcome, reachedDatabase };
  } finally {
    events.close();
  }
}

async function attempt(invocation: Invocation, { deprecations }: Settled): Promise<Outcome> {
  const { events, flags, signal } = invocation;
  try {
    announce(events, flags);
    for (const { name, message } of deprecations) events.deprecate(name, message);
    signal?.throwIfAborted();
    const { success, result } = flags.permissions
      ? await (await import("./least_permissions.ts")).printLeastPermissions(invocation)
      : await runCommand(invocation);
    if (!success && signal?.aborted) return { ...interrupted(events), result };
    return { exitCode: success ? 0 : 1, result };
  } catch (thrown) {
    if (signal?.aborted) return interrupted(events);
    const error = events.scrubData(explainRefusal(reportOf(thrown)));
    const exc = formatError(error, { trace: flags.debug });
    events.emit({ name: "MainEncounteredError", data: { exc } });
    return { exitCode: 2, error };
  }
}

function interrupted(events: EventBus): Outcome {
  events.emit({ name: "MainKeyboardInterrupt", data: {} });
  return { exitCode: 2, error: { kind: "Runtime", message: "The command was interrupted" } };
}

function announce(events: EventBus, flags: Flags): void {
  events.emit({
    name: "MainReportVersion",
    data: { version: `=${DBT_VERSION}`, log_version: LOG_VERSION, sluice_version: SLUICE_VERSION },
  });
  // Only these: the rest, `init --set password=…` among them, may hold what is not yet a secret.
  const { which, project_dir, profiles_dir, log_path } = flags;
  const args = { which, project_dir, profiles_dir, log_path };
  events.emit({ name: "MainReportArgs", data: { args } });
}

function sinksFor({ flags, hasProject, choseLogPath }: Settled, host: Host, id: string): Sink[] {
  const custom = Object.entries(host.env.withPrefix(CUSTOM_PREFIX));
  const origin: Origin = {
    invocation_id: id,
    pid: Deno.pid,
    extra: Object.fromEntries(custom.map(([key, text]) => [key.slice(CUSTOM_PREFIX.length), text])),
  };
  const sinks = [consoleSink(flags, host, origin)];
  if (flags.log_level_file !== "none" && (hasProject || choseLogPath)) {
    requireAccess({ write: [flags.log_path] }, "to write its log");
    sinks.push(fileSink(flags, host, origin));
  }
  if (host.onEvent) sinks.push(callbackSink(host.onEvent, origin));
  return sinks;
}
