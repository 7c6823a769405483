// Not through mod.ts, which the launcher would wait for and not use.
import { systemRoots } from "../../adapters/network/system_roots.ts";
import { reportOf, SluiceError } from "../../errors/mod.ts";
import { setting } from "../../files/mod.ts";
import {
  covers,
  filterGrants,
  formatGrants,
  type Grants,
  mergeGrants,
  missingFrom,
  parseGrants,
  splitWords,
} from "../../permissions/mod.ts";
import type { Host, Outcome } from "../host.ts";
import { refuse } from "../refuse.ts";
import type { Settled } from "../settle_flags.ts";
// Puts the worker in the module graph, so that `deno pack` transpiles it.
import type {} from "./engine_worker.ts";
import type { FromEngine, ToEngine } from "./messages.ts";
import { planSandbox } from "./plan.ts";

/**
 * Runs a command in a worker that holds only what the project needs and what the user granted. A
 * worker's permissions are fixed, so a grant that is given when asked for starts a new one.
 */
export async function runSandboxed(settled: Settled, flags: Grants, host: Host): Promise<Outcome> {
  const standing = splitWords(setting(host.env, "SLUICE_ALLOW") ?? "");
  let grants = mergeGrants(flags, parseGrants(standing, host.cwd));
  while (true) {
    const outcome = await runInWorker(settled, grants, host).catch((error) => refuse(error, host));
    if (!host.ask || !outcome.error || outcome.reachedDatabase) return outcome;
    const missing = filterGrants(missingFrom(outcome.error), (...item) => !covers(grants, ...item));
    if (Object.keys(missing).length === 0) return outcome;
    const question = `Allow ${formatGrants(missing)} for this run?\n[y/N]`;
    if (!/^y(es)?$/i.test(await host.ask(question).catch(() => ""))) return outcome;
    grants = mergeGrants(grants, missing);
  }
}

async function runInWorker(settled: Settled, grants: Grants, host: Host): Promise<Outcome> {
  const { permissions, ...plan } = planSandbox(settled, grants, host);
  const worker = new Worker(import.meta.resolve("./engine_worker.ts"), {
    type: "module",
    name: "engine",
    deno: { permissions },
  });
  const send = (message: ToEngine): void => worker.postMessage(message);
  const abort = (): void => send({ type: "abort" });
  const ended = Promise.withResolvers<Outcome>();
  worker.onmessage = async ({ data }: MessageEvent<FromEngine>) => {
    try {
      if (data.type === "outcome") ended.resolve(data.outcome);
      else if (data.type === "event") host.onEvent?.(data.event);
      else send({ type: "answer", text: await host.ask!(data.text, data).catch(() => null) });
    } catch (error) {
      ended.reject(error);
    }
  };
  worker.onerror = (event) => {
    event.preventDefault();
    ended.reject(SluiceError.from(reportOf(new Error(event.message))));
  };
  const { cwd, manifest, signal, wantsResult = false } = host;
  const wants = { wantsEvents: !!host.onEvent, wantsResult, canAsk: !!host.ask };
  const roots = permissions.net ? systemRoots() : undefined;
  send({ type: "start", settled, cwd, manifest, roots, ...plan, ...wants });
  if (signal?.aborted) abort();
  signal?.addEventListener("abort", abort);
  try {
    return await ended.promise;
  } finally {
    signal?.removeEventListener("abort", abort);
    worker.terminate();
  }
}
