/** What Python counts as white space, as the inside of a character class. */
export const WHITESPACE =
  "\\t-\\r\\x1c-\\x20\\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000";

const SPACE = new RegExp(`[${WHITESPACE}]`);
const WORD = new RegExp(`[^${WHITESPACE}]+`, "g");
// deno-lint-ignore no-control-regex
const LINE_END = /\r\n|[\n\v\f\r\x1c-\x1e\x85\u2028\u2029]/g;

function isSpaceAt(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return code === 32 || ((code < 32 || code > 127) && SPACE.test(text[at]));
}

/** Python's `strip`, `lstrip` and `rstrip`. Without `characters` it removes white space. */
export function strip(
  text: string,
  characters?: string,
  side: "both" | "left" | "right" = "both",
): string {
  const items = characters === undefined ? text : Array.from(text);
  const unwanted = characters === undefined ? undefined : new Set(characters);
  const drops = (at: number): boolean => unwanted ? unwanted.has(items[at]) : isSpaceAt(text, at);
  let start = 0;
  let end = items.length;
  if (side !== "right") { while (start < end && drops(start)) start++; }
  if (side !== "left") { while (end > start && drops(end - 1)) end--; }
  return typeof items === "string" ? items.slice(start, end) : items.slice(start, end).join("");
}

/** Python's `splitlines`. */
export function splitLines(text: string, keepEnds = false): string[] {
  const lines: string[] = [];
  let start = 0;
  for (const { index, 0: ending } of text.matchAll(LINE_END)) {
    lines.push(text.slice(start, keepEnds ? index + ending.length : index));
    start = index + ending.length;
  }
  if (start < text.length) lines.push(text.slice(start));
  return lines;
}

/** Python's `split`. Without `separator` it splits at runs of white space. */
export function split(text: string, separator: string | undefined, limit: number): string[] {
  if (separator !== undefined) {
    const parts = text.split(separator);
    if (limit < 0 || parts.length <= limit + 1) return parts;
    return [...parts.slice(0, limit), parts.slice(limit).join(separator)];
  }
  if (limit < 0) return text.match(WORD) ?? [];
  const words = Array.from(text.matchAll(WORD).take(limit + 1));
  return words.map((word, at) => at < limit ? word[0] : text.slice(word.index));
}

/** Python's `rsplit`. */
export function splitFromEnd(text: string, separator: string | undefined, limit: number): string[] {
  const backwards = (part: string): string => Array.from(part).reverse().join("");
  return split(backwards(text), separator && backwards(separator), limit).map(backwards).reverse();
}

const TITLE_FORMS: Record<string, string> = {
  "Ǆ": "ǅ",
  "Ǉ": "ǈ",
  "Ǌ": "ǋ",
  "Ǳ": "ǲ",
};

/** Python's `capitalize`. */
export function capitalize(text: string): string {
  const [first = ""] = text;
  const [head = "", ...tail] = first.toUpperCase();
  const rest = text.toLowerCase().slice(first.toLowerCase().length);
  return (TITLE_FORMS[head] ?? head) + tail.join("").toLowerCase() + rest;
}

/** Python's `title`: a word is a run of letters that have case. */
export function title(text: string): string {
  return text.replace(/\p{Cased}+/gu, capitalize);
}

/** Python reads the digits of every script. Each script's run of ten starts at its zero. */
export function asciiDigits(text: string): string {
  return text.replace(/(?![0-9])\p{Nd}/gu, (digit) => {
    const code = digit.codePointAt(0) ?? 0;
    let zero = code;
    while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--;
    return String((code - zero) % 10);
  });
}
