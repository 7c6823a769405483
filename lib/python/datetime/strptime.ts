import { valueError } from "../object.ts";
import {
  DAY_NAMES,
  DEFAULT_FIELDS,
  type Fields,
  fieldsOfIsoCalendar,
  fieldsOfOrdinal,
  MONTH_NAMES,
  ordinalOf,
  weekdayOf,
} from "./calendar.ts";
import { readFraction, type Reading, readOffset } from "./iso.ts";
import { SHORTHANDS } from "./strftime.ts";

const ONE_TO_TWELVE = "1[0-2]|0?[1-9]";
const WEEK = "5[0-3]|[0-4]?\\d";

const PATTERNS: Record<string, string> = {
  a: DAY_NAMES.map((name) => name.slice(0, 3)).join("|"),
  A: DAY_NAMES.join("|"),
  b: MONTH_NAMES.map((name) => name.slice(0, 3)).join("|"),
  B: MONTH_NAMES.join("|"),
  d: "3[01]|[12]\\d|[0 ]?[1-9]",
  f: "\\d{1,6}",
  G: "\\d{4}",
  H: "2[0-3]|[01]?\\d",
  I: ONE_TO_TWELVE,
  j: "36[0-6]|3[0-5]\\d|[12]\\d\\d|0?[1-9]\\d|0?0?[1-9]",
  m: ONE_TO_TWELVE,
  M: "[0-5]?\\d",
  p: "am|pm",
  S: "6[01]|[0-5]?\\d",
  u: "[1-7]",
  U: WEEK,
  V: WEEK,
  w: "[0-6]",
  W: WEEK,
  y: "\\d\\d",
  Y: "\\d{4}",
  z: "[+-]\\d\\d(?::?[0-5]\\d){1,2}|Z",
  Z: "utc|gmt",
};

/** The text that each directive matched. */
type Found = Record<string, string | undefined>;

function scan(text: string, format: string): Found {
  const letters: string[] = [];
  const source = format
    .replace(/%([cxX%])/g, (whole, letter) => SHORTHANDS[letter]?.replace("%e", "%d") ?? whole)
    .replace(/%(.?)|\s+|[^\w]/gs, (token: string, letter: string | undefined) => {
      if (letter === undefined) return token.trim() ? `\\${token}` : "\\s+";
      if (letter === "%") return "%";
      if (!(letter in PATTERNS)) throw valueError(`strptime() has no directive "${token}"`);
      letters.push(letter);
      return `(${PATTERNS[letter]})`;
    });
  const match = new RegExp(`^${source}`, "i").exec(text);
  if (match?.[0] !== text) throw valueError(`"${text}" does not match the format "${format}"`);
  return Object.fromEntries(letters.map((letter, at) => [letter, match[at + 1]]));
}

function indexOfName(names: readonly string[], prefix: string): number {
  return names.findIndex((name) => name.toLowerCase().startsWith(prefix.toLowerCase()));
}

/** Monday is 0. */
function weekdayFound({ a, A, u, w }: Found): number | undefined {
  const name = a ?? A;
  if (name) return indexOfName(DAY_NAMES, name);
  return u ?? w ? (Number(u ?? w) + 6) % 7 : undefined;
}

function dateFound(found: Found): Fields {
  const { Y, y, m, b, B, d = "1", j, U, W, G, V } = found;
  const year = Y ? Number(Y) : y ? Number(y) + (Number(y) < 69 ? 2000 : 1900) : 1900;
  const newYear = { year, month: 1, day: 1 };
  const weekday = weekdayFound(found);
  if (j) return fieldsOfOrdinal(ordinalOf(newYear) + Number(j) - 1);
  if ((U ?? W) && weekday !== undefined) {
    const shift = U ? 1 : 0;
    const intoWeek = (weekdayOf(newYear) + shift) % 7;
    const week = Number(U ?? W);
    const start = week === 0 ? -intoWeek : (7 - intoWeek) % 7 + 7 * (week - 1);
    return fieldsOfOrdinal(ordinalOf(newYear) + start + (weekday + shift) % 7);
  }
  if (G && V && weekday !== undefined) {
    return fieldsOfIsoCalendar(Number(G), Number(V), weekday + 1);
  }
  if (G ?? V) throw valueError('"%G" and "%V" need each other and a day of the week');
  const monthName = b ?? B;
  const month = monthName ? indexOfName(MONTH_NAMES, monthName) + 1 : Number(m ?? 1);
  return { ...DEFAULT_FIELDS, year, month, day: Number(d) };
}

/** Python's `strptime`, in the C locale. */
export function strptime(text: string, format: string): Reading {
  const found = scan(text, format);
  const { H = "0", I, p = "am", M = "0", S = "0", f, z } = found;
  return {
    fields: {
      ...dateFound(found),
      hour: I ? Number(I) % 12 + (p.toLowerCase() === "pm" ? 12 : 0) : Number(H),
      minute: Number(M),
      second: Number(S),
      microsecond: readFraction(f),
    },
    offset: z === undefined ? undefined : readOffset(z),
  };
}
