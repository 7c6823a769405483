import { execute, type Host, processHost } from "../cli/mod.ts";
import { failureOf } from "./failure.ts";
import type { Callback, Manifest, Overrides, ResultOf, SluiceEvent } from "./types.ts";

/** What a runner keeps for all its invocations. */
export interface RunnerOptions {
  /** Used instead of parsing the project: the result of `parse`, or a `Project`'s manifest. */
  manifest?: Manifest;
  /** Each is given every event. One that throws stops the command, with that exception. */
  callbacks?: readonly Callback[];
  /** Adapters of your own, by the `type` that profiles give. See `@sluice/sluice/adapter`. */
  adapters?: Readonly<Record<string, object>>;
}

/** How an invocation ended. */
export interface RunnerResult<Result> {
  /** Whether the command line would have exited with 0. */
  success: boolean;
  /** The command's result. It is there when nodes failed, but not when the command could not run. */
  result?: Result;
  /** What kept the command from running or finishing: a `Failure`, or what a callback threw. */
  exception?: Error;
}

/**
 * Runs commands in this process, as dbt's `dbtRunner` does. Runners share no state, so several can
 * work at once.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Runner } from "@sluice/sluice";
 *
 * const project_dir = Deno.makeTempDirSync();
 * Deno.mkdirSync(`${project_dir}/models`);
 * Deno.writeTextFileSync(`${project_dir}/models/one.sql`, "select 1 as id");
 * Deno.writeTextFileSync(`${project_dir}/dbt_project.yml`, "{name: shop, profile: shop}");
 * Deno.writeTextFileSync(
 *   `${project_dir}/profiles.yml`,
 *   "shop: {outputs: {default: {type: duckdb, path: ':memory:'}}}",
 * );
 *
 * const flags = { project_dir, profiles_dir: project_dir, quiet: true };
 * const { success, result } = await new Runner().invoke(["build"], flags);
 *
 * assert.ok(success);
 * assert.deepEqual(result?.results.map(({ node }) => node.name), ["one"]);
 * Deno.removeSync(project_dir, { recursive: true });
 * ```
 */
export class Runner {
  readonly #options: RunnerOptions;

  /** Creates a runner. It does nothing until it is invoked. */
  constructor(options: RunnerOptions = {}) {
    this.#options = options;
  }

  /** Runs a command line, with `overrides` over its flags. It never throws or ends the process. */
  async invoke<const Args extends readonly string[]>(
    args: Args,
    overrides: Overrides = {},
  ): Promise<RunnerResult<ResultOf<Args>>> {
    const { signal, ...flags } = overrides;
    const { manifest, adapters, callbacks = [] } = this.#options;
    const broken = new AbortController();
    const onEvent = (event: unknown): void => {
      try {
        for (const callback of callbacks) {
          if (!broken.signal.aborted) callback(event as SluiceEvent);
        }
      } catch (thrown) {
        broken.abort(thrown instanceof Error ? thrown : new Error(String(thrown)));
      }
    };
    const { exitCode, result, error } = await execute(args, {
      ...processHost(),
      manifest: manifest as Host["manifest"],
      adapters: adapters as Host["adapters"],
      signal: signal ? AbortSignal.any([signal, broken.signal]) : broken.signal,
      onEvent: callbacks.length > 0 ? onEvent : undefined,
      wantsResult: true,
    }, flags);
    const exception: Error | undefined = broken.signal.reason ?? (error && failureOf(error));
    return { success: exitCode === 0 && !exception, result: result as ResultOf<Args>, exception };
  }
}
