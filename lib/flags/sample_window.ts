import { SluiceError } from "../errors/mod.ts";

/** The rows that `--sample` keeps, in milliseconds since the epoch. `end` is exclusive. */
export interface SampleWindow {
  start: number;
  end: number;
}

/** Reads `--sample`: "3 days" back from `now`, or a mapping with `start` and `end` in UTC. */
export function sampleWindow(text: string, now: number): SampleWindow {
  const relative = /^\s*(\d{1,4}) +(hour|day|month|year)s?\s*$/i.exec(text);
  if (relative) {
    const end = Temporal.Instant.fromEpochMilliseconds(now).toZonedDateTimeISO("UTC");
    const start = end.subtract({ [`${relative[2].toLowerCase()}s`]: Number(relative[1]) });
    return { start: start.epochMilliseconds, end: now };
  }
  const [start, end] = ["start", "end"].map((key) => {
    const pattern = new RegExp(`[{,]\\s*['"]?${key}['"]?\\s*:\\s*['"]?([^'",}]+)`);
    try {
      const time = Temporal.PlainDateTime.from(pattern.exec(text)![1].trim().replace(/Z$/, ""));
      return time.toZonedDateTime("UTC").epochMilliseconds;
    } catch {
      throw new SluiceError("Usage", `Cannot read --sample ${JSON.stringify(text)}`, {
        hint: "Give a count of hours, days, months or years, as in '3 days', or " +
          "'{start: 2025-01-01, end: 2025-01-31 12:00:00}'.",
      });
    }
  });
  return { start, end };
}
