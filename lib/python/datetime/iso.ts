import { DEFAULT_FIELDS, type Fields, fieldsOfIsoCalendar } from "./calendar.ts";

/** Fields read from text, with the offset from UTC in seconds if the text has one. */
export interface Reading {
  fields: Fields;
  offset?: number;
}

const DATE = /^(\d{4})(-?)(?:(\d\d)\2(\d\d)|W(\d\d)(?:\2(\d))?)/;
const TIME = /^T?(\d\d)(?:(:?)(\d\d)(?:\2(\d\d)(?:[.,](\d+))?)?)? ?(Z|[+-]\d\d(?::?\d\d){0,2})?$/;

/** Pads a number with zeros. */
export function zeroPad(value: number, width = 2): string {
  return String(value).padStart(width, "0");
}

/** Writes `YYYY-MM-DD`. */
export function dateText({ year, month, day }: Fields): string {
  return `${zeroPad(year, 4)}-${zeroPad(month)}-${zeroPad(day)}`;
}

/** Writes `HH:MM:SS.ffffff`, without the fraction when it is zero unless `full` is set. */
export function timeText({ hour, minute, second, microsecond }: Fields, full = false): string {
  const fraction = microsecond || full ? `.${zeroPad(microsecond, 6)}` : "";
  return `${zeroPad(hour)}:${zeroPad(minute)}:${zeroPad(second)}${fraction}`;
}

/** Writes an offset in seconds as `+HH:MM`. */
export function offsetText(offset: number, separator = ":"): string {
  const size = Math.abs(offset);
  const parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60];
  if (size % 60) parts.push(size % 60);
  return (offset < 0 ? "-" : "+") + parts.map((part) => zeroPad(part)).join(separator);
}

/** Reads `Z`, `+HH`, `+HHMM` or `+HH:MM:SS` as seconds. */
export function readOffset(text: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = (text.match(/\d\d/g) ?? []).map(Number);
  const size = hours * 3600 + minutes * 60 + seconds;
  return text[0] === "-" ? 0 - size : size;
}

/** Reads the digits after the decimal point of a second as microseconds. */
export function readFraction(digits = ""): number {
  return Number(digits.slice(0, 6).padEnd(6, "0"));
}

/** Reads an ISO 8601 time, on the given day. */
export function readIsoTime(text: string, date = DEFAULT_FIELDS): Reading | undefined {
  const match = TIME.exec(text);
  if (!match) return undefined;
  const [hour, , minute, second] = match.slice(1, 5).map((digits) => Number(digits ?? 0));
  return {
    fields: { ...date, hour, minute, second, microsecond: readFraction(match[5]) },
    offset: match[6] === undefined ? undefined : readOffset(match[6]),
  };
}

/** Reads an ISO 8601 date, and with `allowTime` a time after any one separator. */
export function readIsoDate(text: string, allowTime: boolean): Reading | undefined {
  const match = DATE.exec(text);
  if (!match) return undefined;
  const [whole, year, , month, day, week, weekday = "1"] = match;
  const fields = week === undefined
    ? { ...DEFAULT_FIELDS, year: Number(year), month: Number(month), day: Number(day) }
    : fieldsOfIsoCalendar(Number(year), Number(week), Number(weekday));
  if (whole.length === text.length) return { fields };
  return allowTime ? readIsoTime(text.slice(whole.length + 1), fields) : undefined;
}
