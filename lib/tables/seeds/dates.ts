import { SluiceError } from "../../errors/mod.ts";
import { daysInMonth, PyDate } from "../../python/mod.ts";

// Most cells are already written as they will be loaded. These spare them being taken apart.
const SURE_DAY =
  /[1-9]\d{3}-(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30))/;
const SURE_DATE = new RegExp(`^${SURE_DAY.source}$`);
const SURE_DATE_AND_TIME = new RegExp(`^${SURE_DAY.source} (?:[01]\\d|2[0-3])(?::[0-5]\\d){2}$`);

const DATE = /^(\d{4})-(\d\d?)-([ \d]?\d)$/;
const DATE_AND_TIME = /^(\S+(?: \d)??)\s+(2[0-3]|[01]?\d):([0-5]?\d):([0-5]?\d)$/;
const ISO_DATE_AND_TIME =
  /^([^T]+)T([01]\d|2[0-3])(?:(:?)([0-5]\d)(?:\3([0-5]\d)(?:[.,](\d+))?)?)?(Z|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)?$/;
const LOCAL_DATE = /^(\d\d?)([./-])(\d\d?)\2(\d{4})(?=$|[ T])/;

function isoDate(year: string, month: string, day: string): string | undefined {
  const [y, m, d] = [Number(year), Number(month), Number(day)];
  if (y < 1 || m < 1 || m > 12 || d < 1 || d > daysInMonth(y, m)) return undefined;
  return `${year}-${month.padStart(2, "0")}-${day.trim().padStart(2, "0")}`;
}

/** Returns `YYYY-MM-DD` for what dbt takes as a date. */
export function readDate(text: string): string | undefined {
  if (SURE_DATE.test(text)) return text;
  const match = DATE.exec(text);
  return match ? isoDate(match[1], match[2], match[3]) : undefined;
}

/** Reads a date, a space and a time in whole seconds. */
export function readDateTime(text: string): string | undefined {
  if (SURE_DATE_AND_TIME.test(text)) return text;
  const match = DATE_AND_TIME.exec(text);
  const date = match && readDate(match[1]);
  if (!date) return undefined;
  const two = (at: number): string => match[at].padStart(2, "0");
  return `${date} ${two(2)}:${two(3)}:${two(4)}`;
}

/** Reads the other ways in which ISO 8601 writes a date: without hyphens, by week or by day. */
function readCompactDate(text: string): string | undefined {
  const [, year, day] = /^(\d{4})-?(\d{3})$/.exec(text) ?? [];
  if (day) return new Date(Date.UTC(Number(year), 0, Number(day))).toISOString().slice(0, 10);
  try {
    return PyDate.fromIso(text).isoformat();
  } catch (thrown) {
    if (thrown instanceof SluiceError) return undefined;
    throw thrown;
  }
}

/** Reads an ISO 8601 date and time, joined by "T". An offset from UTC is kept. */
export function readIsoDateTime(text: string): string | undefined {
  const match = ISO_DATE_AND_TIME.exec(text);
  if (!match) return undefined;
  const [, day, hour, , minute = "00", second = "00", fraction, offset = ""] = match;
  const date = (day.length === 10 ? readDate(day) : undefined) ?? readCompactDate(day);
  return date &&
    `${date} ${hour}:${minute}:${second}${fraction ? `.${fraction.slice(0, 6)}` : ""}${offset}`;
}

/** Whether text starts with a date that has the year last, such as `31/01/2024`. */
export function isLocalDate(text: string): boolean {
  return LOCAL_DATE.test(text);
}

/** Rewrites the date at the start of the text as `YYYY-MM-DD`, if it exists in that order. */
export function readLocalDate(
  text: string,
  order: "day-first" | "month-first",
): string | undefined {
  const match = LOCAL_DATE.exec(text);
  if (!match) return undefined;
  const [whole, first, , second, year] = match;
  const date = order === "day-first" ? isoDate(year, second, first) : isoDate(year, first, second);
  return date && date + text.slice(whole.length);
}
