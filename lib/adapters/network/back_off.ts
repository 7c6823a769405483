import { setTimeout as sleep } from "node:timers/promises";

/** How the pauses between attempts grow, in milliseconds. */
export interface BackOff {
  firstMs: number;
  longestMs: number;
}

/** Returns the pause after `failures` earlier ones. It varies, so that threads do not move in step. */
export function backOffMs({ firstMs, longestMs }: BackOff, failures: number): number {
  return Math.min(firstMs * 2 ** failures, longestMs) * (0.5 + Math.random() / 2);
}

/** Reads a `Retry-After` header, which holds seconds or a date. */
export function retryAfterMs(headers: Headers): number | undefined {
  const value = headers.get("retry-after") ?? "";
  const ms = /^\d+(\.\d+)?$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
  return Number.isNaN(ms) ? undefined : Math.max(0, ms);
}

/** Waits, or throws the signal's reason as soon as there is one. */
export async function pause(ms: number, signal?: AbortSignal): Promise<void> {
  await sleep(ms, undefined, { signal }).catch(() => signal?.throwIfAborted());
}
