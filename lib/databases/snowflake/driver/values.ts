import { dateData, durationData, timeData, timestampData } from "../../../adapters/mod.ts";
import { type Data, floatData, intData, tagged } from "../../../python/mod.ts";

/** How a result describes one column. */
export interface RowType {
  name: string;
  type: string;
  precision?: number | null;
  scale?: number | null;
}

type Reader = (text: string, column: RowType, timeZone: string) => Data;

const SPECIAL_FLOATS: Record<string, number> = { inf: Infinity, "-inf": -Infinity };
/** An offset comes in minutes, with a day added so that it is never negative. */
const OFFSET_BIAS = 1440;

/** Reads seconds since 1970, which have up to nine decimals. */
function instant(seconds: string): Temporal.Instant {
  const [whole, fraction = ""] = seconds.split(".");
  return new Temporal.Instant(BigInt(whole + fraction.padEnd(9, "0").slice(0, 9)));
}

const inUtc = (seconds: string) => instant(seconds).toZonedDateTimeISO("UTC");

function zoned(seconds: string, timeZone: string): Data {
  const moment = instant(seconds).toZonedDateTimeISO(timeZone);
  return timestampData(moment.toPlainDateTime().toString() + moment.offset);
}

function offsetName(minutes: number): string {
  const clock = [Math.trunc(Math.abs(minutes) / 60), Math.abs(minutes) % 60];
  return (minutes < 0 ? "-" : "+") + clock.map((part) => `${part}`.padStart(2, "0")).join(":");
}

/** Every other type is text. That includes the JSON of variants, objects, arrays and shapes. */
const READERS: Record<string, Reader> = {
  fixed: (text, { scale }) =>
    scale || !/^-?\d+$/.test(text) ? tagged("decimal", text) : intData(BigInt(text)),
  decfloat: (text) => tagged("decimal", text),
  real: (text) => floatData(SPECIAL_FLOATS[text.toLowerCase()] ?? Number(text)),
  boolean: (text) => /^(1|true)$/i.test(text),
  binary: (text) => `\\x${text.toLowerCase()}`,
  date: (days) => dateData(inUtc(`${BigInt(days) * 86_400n}`).toPlainDate().toString()),
  time: (seconds) => timeData(inUtc(seconds).toPlainTime().toString()),
  timestamp_ntz: (seconds) => timestampData(inUtc(seconds).toPlainDateTime().toString()),
  timestamp_ltz: (seconds, _column, timeZone) => zoned(seconds, timeZone),
  timestamp_tz(text): Data {
    const [seconds, offset] = text.split(" ");
    return zoned(seconds, offsetName(Number(offset) - OFFSET_BIAS));
  },
  interval_day_time: (nanoseconds) => durationData(0, BigInt(nanoseconds) / 1000n),
};

/** Returns what types the cells of a row. `timeZone` is the session's. */
export function rowReader(
  columns: RowType[],
  timeZone: string,
): (row: (string | null)[]) => Data[] {
  const readers: (Reader | undefined)[] = columns.map(({ type }) => READERS[type.toLowerCase()]);
  function read(text: string | null, at: number): Data {
    try {
      return text === null ? null : readers[at]?.(text, columns[at], timeZone) ?? text;
    } catch (error) {
      // Snowflake holds moments that are millions of years away.
      if (error instanceof RangeError) return text;
      throw error;
    }
  }
  return (row) => row.map(read);
}
