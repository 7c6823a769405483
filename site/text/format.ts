const COUNT = new Intl.NumberFormat("en");
const TIME = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** Orders names as people do: `part_2` comes before `part_10`. */
export const compareNames: (a: string, b: string) => number =
  new Intl.Collator("en", { numeric: true }).compare;

/** Writes a number with separators. */
export function formatCount(count: number): string {
  return COUNT.format(count);
}

/** Writes a time in the reader's zone. */
export function formatTime(iso: string): string {
  const time = Date.parse(iso);
  return Number.isNaN(time) ? iso : TIME.format(time);
}

/** Writes when a source was loaded. One without rows is recorded as loaded in the year 1. */
export function formatLoadTime(iso: string): string {
  return iso.startsWith("0001") ? "never" : formatTime(iso);
}

/** Writes a length of time, as in "85 ms", "1.2 s" or "3 h 20 min". */
export function formatDuration(seconds: number): string {
  if (seconds < 0.9995) return `${Math.round(seconds * 1000)} ms`;
  if (seconds < 59.95) return `${Number(seconds.toFixed(seconds < 10 ? 2 : 1))} s`;
  const whole = Math.round(seconds);
  const parts: [number, string][] = [
    [Math.floor(whole / 86_400), "d"],
    [Math.floor(whole / 3600) % 24, "h"],
    [Math.floor(whole / 60) % 60, "min"],
    [whole % 60, "s"],
  ];
  const first = parts.findIndex(([count]) => count > 0);
  return parts.slice(first, first + 2).filter(([count]) => count > 0)
    .map(([count, unit]) => `${formatCount(count)} ${unit}`).join(" ");
}

/** Returns Markdown as one line of text, without the commonest marks. */
export function plainText(markdown: string): string {
  return markdown.replace(/<(script|style)\b[^]*?<\/\1>/gi, "")
    .replace(/!?\[([^\]\n]*)\]\([^)\n]*\)/g, "$1")
    .replace(/<\/?[a-z][^<>]*>|^\s*(#+|>|[-*] )|\*\*|`/gim, "")
    .replace(/^[-|: ]{3,}$|\|/gm, " ").replace(/\s+/g, " ").trim();
}

/** Returns the first paragraph of a description as plain text. */
export function summaryOf(markdown = ""): string {
  return plainText(markdown.trim().slice(0, 600).split(/\n\s*\n/)[0]);
}
