import { type Data, PyTimeDelta, tagged, toData } from "../../python/mod.ts";

const DATE = /^\d{4}-\d\d-\d\d$/;
const TIME = /^(\d\d:\d\d:\d\d)(?:\.(\d+))?(?:([+-]\d\d)(:\d\d)?(:\d\d)?)?$/;

function isoTime(text: string): string | undefined {
  const [, clock, fraction = "", hours, minutes = ":00", seconds = ""] = TIME.exec(text) ?? [];
  if (clock === undefined) return undefined;
  const micros = fraction && `.${fraction.padEnd(6, "0").slice(0, 6)}`;
  return clock.replace(/^24/, "00") + micros + (hours ? hours + minutes + seconds : "");
}

/** Reads a date as databases print it. One that Python cannot hold stays text. */
export function dateData(text: string): Data {
  if (text.endsWith("infinity")) {
    return tagged("date", text[0] === "-" ? "0001-01-01" : "9999-12-31");
  }
  return DATE.test(text) ? tagged("date", text) : text;
}

/** Reads a time of day as databases print it. */
export function timeData(text: string): Data {
  const time = isoTime(text);
  return time ? tagged("time", time) : text;
}

/** Reads a timestamp as databases print it. Infinity becomes Python's extreme, at `offset`. */
export function timestampData(text: string, offset = ""): Data {
  if (text.endsWith("infinity")) {
    const extreme = text[0] === "-" ? "0001-01-01T00:00:00" : "9999-12-31T23:59:59.999999";
    return tagged("datetime", extreme + offset);
  }
  const [date, time] = [text.slice(0, 10), isoTime(text.slice(11))];
  return DATE.test(date) && time ? tagged("datetime", `${date}T${time}`) : text;
}

/** Returns a length of time. */
export function durationData(days: number, microseconds: bigint): Data {
  return toData(new PyTimeDelta(BigInt(days) * 86_400_000_000n + microseconds));
}
