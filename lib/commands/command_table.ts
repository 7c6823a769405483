import { SluiceError } from "../errors/mod.ts";
import type { CommandName } from "../flags/mod.ts";
import type { Rerun } from "../workspace/engine/mod.ts";
import type { CommandOutcome, Invocation } from "../workspace/mod.ts";

type Command = (invocation: Invocation, rerun?: Rerun) => Promise<CommandOutcome<unknown>>;

const build = async (invocation: Invocation, rerun?: Rerun) =>
  (await import("./build/build.ts")).build(invocation, rerun);

/** Each command is loaded when it is run, so that none waits for what another needs. */
const COMMANDS = {
  build,
  run: build,
  seed: build,
  snapshot: build,
  test: build,
  check: async (it) => (await import("./check.ts")).check(it),
  clean: async (it) => (await import("./clean.ts")).clean(it),
  clone: async (it, rerun) => (await import("./clone.ts")).clone(it, rerun),
  compile: async (it, rerun) => (await import("./compile.ts")).compile(it, rerun),
  debug: async (it) => (await import("./debug.ts")).debug(it),
  deps: async (it) => (await import("./deps.ts")).deps(it),
  diff: async (it) => (await import("./diff/diff.ts")).diff(it),
  freshness: async (it) => (await import("./freshness.ts")).freshness(it),
  generate: async (it) => (await import("./docs/generate.ts")).docsGenerate(it),
  init: async (it) => (await import("./init/init.ts")).init(it),
  lineage: async (it) => (await import("./lineage/lineage.ts")).lineage(it),
  list: async (it) => (await import("./list.ts")).list(it),
  "metrics-export": async (it) => (await import("./metrics/export.ts")).metricsExport(it),
  "metrics-list": async (it) => (await import("./metrics/query.ts")).metricsList(it),
  "metrics-query": async (it) => (await import("./metrics/query.ts")).metricsQuery(it),
  parse: async (it, rerun) => (await import("./parse.ts")).parse(it, rerun),
  retry: async (it) => (await import("./retry.ts")).retry(it, runOnce),
  "run-operation": async (it) => (await import("./run_operation.ts")).runOperation(it),
  serve: async (it) => (await import("./docs/serve.ts")).docsServe(it),
  show: async (it) =>
    it.flags.inline_direct === null
      ? (await import("./compile.ts")).show(it)
      : (await import("./show_direct.ts")).showDirect(it),
} satisfies Partial<Record<CommandName, Command>>;

/** The type of each command's result, by `flags.which`. */
export type CommandResults = {
  [Name in keyof typeof COMMANDS]: Awaited<ReturnType<typeof COMMANDS[Name]>>["result"];
};

/** Runs the command that the invocation's flags name. It throws what keeps one from running. */
export async function runCommand(invocation: Invocation): Promise<CommandOutcome<unknown>> {
  if (!invocation.flags.watch) return await runOnce(invocation);
  return await (await import("./watch/watch.ts")).watch(invocation, runOnce);
}

function runOnce(invocation: Invocation, rerun?: Rerun): Promise<CommandOutcome<unknown>> {
  const { which } = invocation.flags;
  const command = (COMMANDS as Partial<Record<CommandName, Command>>)[which];
  if (!command) throw new SluiceError("Usage", `There is no command "${which}"`);
  return command(invocation, rerun);
}
