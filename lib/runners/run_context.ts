import type { RunContext } from "../adapters/mod.ts";
import { SluiceError } from "../errors/mod.ts";
import type { EventBus } from "../events/mod.ts";
import { type Env, setting } from "../files/mod.ts";
import type { Manifest } from "../manifest/mod.ts";

/** Whether any of these nodes is a model in Python. */
export function hasPythonModels({ nodes }: Manifest, ids: Iterable<string>): boolean {
  return Iterator.from(ids).some((id) =>
    nodes[id]?.resource_type === "model" && nodes[id].language === "python"
  );
}

/** Returns what a driver learns of a command. */
export function runContext(env: Env, events: EventBus, hasPythonModels = false): RunContext {
  return {
    hasPythonModels,
    setting: (name) => unlessRefused(() => setting(env, name)),
    variables: () => unlessRefused(() => env.withPrefix("")) ?? {},
    fileVariables: () => env.fromFile?.() ?? {},
    note: (message) => events.note(message),
    print: (msg) => events.emit({ name: "PrintEvent", data: { msg } }),
  };
}

/** Under Deno's own narrow flags, a variable that may not be read counts as unset. */
function unlessRefused<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof SluiceError) return undefined;
    throw error;
  }
}
