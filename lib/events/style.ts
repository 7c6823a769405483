/** The colours and weights that output uses. */
export type Tone = "red" | "green" | "yellow" | "cyan" | "bold" | "dim";

/** How a destination wants its text laid out. */
export interface Style {
  /** The column that result lines are padded to. */
  width: number;
  colors: boolean;
  paint(tone: Tone, text: string): string;
}

const CODES: Record<Tone, number> = { red: 31, green: 32, yellow: 33, cyan: 36, bold: 1, dim: 2 };

/** Returns the style for a destination with or without colours. */
export function textStyle(colors: boolean, width = 80): Style {
  return {
    width,
    colors,
    paint: colors ? (tone, text) => `\x1b[${CODES[tone]}m${text}\x1b[0m` : (_tone, text) => text,
  };
}

// Colour sequences pass, because packages print them on purpose; "conceal" (8) does not.
// deno-lint-ignore no-control-regex
const COLOR = /\x1b\[(?:(?:[0-4]|2[24]|[349][0-79]|[34]8;5;\d+)?;?){1,4}m/;
// deno-lint-ignore no-control-regex
const CONTROL = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/;
const SEQUENCE = new RegExp(`${COLOR.source}|\r\n|${CONTROL.source}`, "g");

/** Spells out the characters that could move a terminal's cursor or rewrite its screen. */
export function neutralize(text: string, keepColors: boolean): string {
  if (!CONTROL.test(text)) return text;
  return text.replace(SEQUENCE, (found) => {
    if (found === "\r\n") return "\n";
    if (found.length > 1) return keepColors ? found : "";
    return `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}
