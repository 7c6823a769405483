import type { Context, Script } from "node:vm";
import { valueError } from "../object.ts";

/** A search that cannot take more steps than this needs no watching. */
const QUICK_STEPS = 50_000_000;
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

/**
 * Stops a search that takes too long. No clock is read inside the engine's matcher, and ending its
 * thread does not reach there either. Only the timeout of a `node:vm` script does.
 */
export class TimeLimit {
  #runner: { script: Script; context: Context } | undefined;

  constructor(private readonly seconds: number) {}

  /** Runs `search`, which must have no side effects, and takes at most `steps` steps. */
  run<Result>(pattern: string, steps: number, search: () => Result): Result {
    if (steps <= QUICK_STEPS || this.seconds === Infinity) return search();
    // Loaded late: most templates never get here.
    const vm = globalThis.process.getBuiltinModule("node:vm");
    const { script, context } = this.#runner ??= {
      script: new vm.Script("search()"),
      context: vm.createContext({}),
    };
    context.search = search;
    try {
      const timeout = Math.min(Math.max(1, Math.ceil(this.seconds * 1000)), LONGEST_TIMEOUT_MS);
      return script.runInContext(context, { timeout });
    } catch (thrown) {
      if ((thrown as { code?: string }).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw thrown;
      throw valueError(
        `The regular expression "${pattern}" took more than ${this.seconds} seconds`,
        'Look for a repetition inside another, as in "(a+)+", ' +
          "or raise the limit with --limit-of render_seconds=<number>.",
      );
    } finally {
      context.search = undefined;
    }
  }
}
