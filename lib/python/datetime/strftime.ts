import {
  DAY_NAMES,
  dayOfYear,
  type Fields,
  isoCalendar,
  MONTH_NAMES,
  weekdayOf,
} from "./calendar.ts";
import { offsetText } from "./iso.ts";
import { localEpochMicros, type TzInfo } from "./tzinfo.ts";

/** A date, a time or both. */
interface Moment {
  fields: Fields;
  zone: TzInfo | null;
}

/** Directives that stand for several others. */
export const SHORTHANDS: Record<string, string> = {
  c: "%a %b %e %H:%M:%S %Y",
  D: "%m/%d/%y",
  F: "%Y-%m-%d",
  h: "%b",
  r: "%I:%M:%S %p",
  R: "%H:%M",
  T: "%H:%M:%S",
  x: "%m/%d/%y",
  X: "%H:%M:%S",
};

function weekNumber(fields: Fields, daysSinceWeekStart: number): number {
  return Math.floor((dayOfYear(fields) + 6 - daysSinceWeekStart) / 7);
}

const NUMBERS: Record<string, [value: (fields: Fields) => number, width: number, fill?: string]> = {
  C: [({ year }) => Math.floor(year / 100), 2],
  d: [({ day }) => day, 2],
  e: [({ day }) => day, 2, " "],
  f: [({ microsecond }) => microsecond, 6],
  g: [(fields) => isoCalendar(fields)[0] % 100, 2],
  G: [(fields) => isoCalendar(fields)[0], 1],
  H: [({ hour }) => hour, 2],
  I: [({ hour }) => hour % 12 || 12, 2],
  j: [dayOfYear, 3],
  k: [({ hour }) => hour, 2, " "],
  l: [({ hour }) => hour % 12 || 12, 2, " "],
  m: [({ month }) => month, 2],
  M: [({ minute }) => minute, 2],
  s: [(fields) => Math.floor(Number(localEpochMicros(fields) / 1000n) / 1000), 1],
  S: [({ second }) => second, 2],
  u: [(fields) => weekdayOf(fields) + 1, 1],
  U: [(fields) => weekNumber(fields, (weekdayOf(fields) + 1) % 7), 2],
  V: [(fields) => isoCalendar(fields)[1], 2],
  w: [(fields) => (weekdayOf(fields) + 1) % 7, 1],
  W: [(fields) => weekNumber(fields, weekdayOf(fields)), 2],
  y: [({ year }) => year % 100, 2],
  Y: [({ year }) => year, 1],
};

const TEXTS: Record<string, (value: Moment) => string> = {
  a: ({ fields }) => DAY_NAMES[weekdayOf(fields)].slice(0, 3),
  A: ({ fields }) => DAY_NAMES[weekdayOf(fields)],
  b: ({ fields }) => MONTH_NAMES[fields.month - 1].slice(0, 3),
  B: ({ fields }) => MONTH_NAMES[fields.month - 1],
  n: () => "\n",
  p: ({ fields }) => fields.hour < 12 ? "AM" : "PM",
  P: ({ fields }) => fields.hour < 12 ? "am" : "pm",
  t: () => "\t",
  z: ({ zone }) => zone ? offsetText(zone.offset, "") : "",
  Z: ({ zone }) => zone?.abbreviation() ?? "",
  "%": () => "%",
};

const FILLS: Record<string, string> = { "-": "", _: " ", 0: "0" };

/** Python's `strftime` on Linux, in the C locale. Unknown directives stay as they are. */
export function strftime(value: Moment, format: string): string {
  return format.replace(
    /%([-_0^#]?)(\d{0,3})[EO]?([a-zA-Z%])/g,
    (directive: string, flag: string, width: string, letter: string) => {
      if (letter in NUMBERS) {
        const [read, usualWidth, usualFill = "0"] = NUMBERS[letter];
        const size = Math.max(Number(width), usualWidth);
        return String(read(value.fields)).padStart(size, FILLS[flag] ?? usualFill);
      }
      const text = letter in SHORTHANDS
        ? strftime(value, SHORTHANDS[letter])
        : TEXTS[letter]?.(value);
      if (text === undefined) return directive;
      return (flag === "^" || flag === "#" ? text.toUpperCase() : text).padStart(Number(width));
    },
  );
}
