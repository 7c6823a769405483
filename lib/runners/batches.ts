import { SluiceError } from "../errors/mod.ts";
import type { ModelNode } from "../manifest/mod.ts";
import { untag } from "../python/mod.ts";
import type { Batch } from "./protocol.ts";

/** For each batch size, how much of an ISO time names a batch. */
const LABEL_LENGTHS = { hour: 13, day: 10, month: 7, year: 4 };
const YEAR_START = "0001-01-01T00:00:00Z";

type BatchSize = keyof typeof LABEL_LENGTHS;

/** What decides a model's batches, besides its config. Times are milliseconds since the epoch. */
export interface BatchWindow {
  start?: number;
  end: number;
  /** Whether the model's table exists, and is to be added to. */
  incremental: boolean;
}

export function isMicrobatch({ config }: ModelNode): boolean {
  return config.materialized === "incremental" && config.incremental_strategy === "microbatch";
}

/** Returns the batches that cover a window, each a whole hour, day, month or year in UTC. */
export function batchesOf(model: ModelNode, window: BatchWindow): Batch[] {
  const size = sizeOf(model);
  const floor = truncate(window.end, size);
  const end = floor === window.end ? floor : shift(floor, size, 1);
  let start: number;
  if (window.start !== undefined) start = truncate(window.start, size);
  else if (window.incremental) start = shift(end, size, -1 - Number(model.config.lookback ?? 1));
  else start = truncate(beginOf(model), size);

  const batches: Batch[] = [];
  do {
    const next = shift(start, size, 1);
    batches.push(batchAt(model, start, Math.min(next, end)));
    start = next;
  } while (start < end);
  return batches;
}

export function batchAt(model: ModelNode, start: number, end: number): Batch {
  return { start, end, label: labelOf(start, sizeOf(model)) };
}

/** Reads an ISO 8601 date or time as UTC, whatever zone it names. */
export function utcTime(text: string): number {
  const time = Temporal.PlainDateTime.from(text.replace(/Z$/, ""));
  return time.toZonedDateTime("UTC").epochMilliseconds;
}

function sizeOf({ config: { batch_size: size } }: ModelNode): BatchSize {
  if (typeof size === "string" && Object.hasOwn(LABEL_LENGTHS, size)) return size as BatchSize;
  throw new SluiceError("Runtime", "A microbatch model needs a batch_size", {
    hint: "Set it to hour, day, month or year.",
  });
}

function beginOf({ config: { begin } }: ModelNode): number {
  try {
    return utcTime(String(untag(begin)));
  } catch {
    throw new SluiceError("Runtime", "A microbatch model needs a `begin` for its first build", {
      hint: "Set it to a date, as in begin='2024-01-01'.",
    });
  }
}

function labelOf(time: number, size: BatchSize): string {
  return new Date(time).toISOString().slice(0, LABEL_LENGTHS[size]);
}

function truncate(time: number, size: BatchSize): number {
  return Date.parse(labelOf(time, size) + YEAR_START.slice(LABEL_LENGTHS[size]));
}

function shift(time: number, size: BatchSize, count: number): number {
  return Temporal.Instant.fromEpochMilliseconds(time).toZonedDateTimeISO("UTC")
    .add({ [`${size}s`]: count }).epochMilliseconds;
}
