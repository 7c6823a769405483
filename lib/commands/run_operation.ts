import { parseYamlOption } from "../config/mod.ts";
import { MacroRegistry } from "../context/mod.ts";
import { didYouMean, formatError, SluiceError } from "../errors/mod.ts";
import { buildGraph } from "../graph/mod.ts";
import type { Macro, Manifest, RunResult } from "../manifest/mod.ts";
import { Cancelled, presentError, startWorkers } from "../runners/mod.ts";
import { openEngine, type RunResults, saveRunResults } from "../workspace/engine/mod.ts";
import {
  type CommandOutcome,
  countResources,
  type Invocation,
  loadManifest,
  manifestToDeferTo,
  openWorkspace,
  readState,
  requireDatabaseAccess,
  requireVariables,
  saveManifest,
  type Workspace,
} from "../workspace/mod.ts";

/** The result of `run-operation`: one entry, whose node is the macro. */
export type OperationResults = Omit<RunResults, "results"> & {
  results: (RunResult & { node: Macro })[];
};

/** Calls one macro, with `--args` as its keyword arguments. */
export async function runOperation(
  invocation: Invocation,
): Promise<CommandOutcome<OperationResults>> {
  const { flags, events } = invocation;
  using workers = startWorkers(invocation);
  const workspace = await openWorkspace(invocation);
  requireDatabaseAccess(workspace);
  const deferTo = flags.defer ? manifestToDeferTo(workspace, readState(workspace)) : undefined;
  const manifest = await loadManifest(workspace);
  buildGraph(manifest);
  events.emit({ name: "FoundStats", data: { stat_line: countResources(manifest) } });
  saveManifest(workspace, manifest);
  const macro = findMacro(workspace, manifest, flags.macro!);
  requireVariables(invocation.env, manifest, [macro.unique_id]);
  const kwargs = parseYamlOption("--args", flags.args);

  await using engine = openEngine(workspace, manifest, { workers, deferTo });
  const start = new Date();
  let message: string | null = null;
  try {
    const connection = `macro_${macro.name}`;
    await engine.run("macro", { id: macro.unique_id, kwargs, discard: true }, { connection });
  } catch (thrown) {
    if (thrown instanceof Cancelled) throw thrown;
    message = formatError(presentError(thrown, macro, workspace.settings), { trace: flags.debug });
    events.emit({ name: "RunningOperationCaughtError", data: { exc: message } });
  }
  const end = new Date();
  const success = message === null;
  const [started_at, completed_at] = [start.toISOString(), end.toISOString()];
  const result: RunResult = {
    unique_id: macro.unique_id,
    status: success ? "success" : "error",
    timing: [
      { name: "compile", started_at, completed_at: started_at },
      { name: "execute", started_at, completed_at },
    ],
    thread_id: "MainThread",
    execution_time: (end.getTime() - start.getTime()) / 1000,
    adapter_response: {},
    message,
    failures: success ? 0 : 1,
    compiled: false,
  };
  const saved = saveRunResults(workspace, [result], result.execution_time);
  return { success, result: { ...saved, results: [{ ...result, node: macro }] } };
}

function findMacro({ settings }: Workspace, manifest: Manifest, given: string): Macro {
  const registry = new MacroRegistry(settings, Object.values(manifest.macros));
  const [, packageName, name] = /^(?:([^.]*)\.)?(.*)$/s.exec(given)!;
  const found = packageName ? registry.inPackage(packageName, name) : registry.preferred(name);
  if (found) return manifest.macros[found.unique_id];
  throw new SluiceError("Runtime", `Cannot find the macro "${given}"`, {
    hint: didYouMean(name, registry.names()) ?? "If it comes from a package, run `sluice deps`.",
  });
}
