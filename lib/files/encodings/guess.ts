import { SluiceError } from "../../errors/mod.ts";
import { clearCodePage, type CodePageName } from "./code_pages.ts";
import { looksWestern } from "./western.ts";

/** What a file that is neither valid UTF-8 nor UTF-16 can be read as. */
export type LegacyEncoding = "windows-1252" | CodePageName;

/** How UTF-8's accents and punctuation begin. Other encodings hardly ever hold these by chance. */
const TYPICAL_OF_UTF8 = /[\xa0-\xff\u2010-\u20ac]/;

/**
 * Judges a file that is not valid UTF-8 by its words. "utf-8" says that it is UTF-8 with damage,
 * and `undefined` that the evidence is not clear.
 */
export function guessEncoding(words: readonly Uint8Array[]): LegacyEncoding | "utf-8" | undefined {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const texts = words.map((word) => decoder.decode(word));
  const whole = texts.filter((text) => !text.includes("\ufffd"));
  const all = texts.join("");
  const damaged = all.split("\ufffd").length - 1;
  const sound = all.replace(/[\0-\x7f\ufffd]/gu, "").length;
  if (all.startsWith("\ufeff") || sound > 2 * damaged) return "utf-8";
  const isMixed = whole.some((text) => TYPICAL_OF_UTF8.test(text));
  if (!isMixed && looksWestern(words)) return "windows-1252";
  return clearCodePage(words) ?? (isMixed || sound >= damaged ? "utf-8" : undefined);
}

/** The error for a file whose `line` is the first that the guessed encoding, if any, cannot read. */
export function encodingError(path: string, line: number, guess?: string): SluiceError {
  const name = guess === "utf-8" ? "UTF-8" : guess;
  const [cause, hint] = name
    ? [
      `This line is not valid ${name}, although other text in the file is`,
      "Type the damaged character again, and save the file as UTF-8.",
    ]
    : [
      "This line is not UTF-8, and the text does not show clearly which code page it is in",
      "Open the file in the encoding that it was written in, and save it as UTF-8.",
    ];
  return new SluiceError("Parsing", cause, { place: { path, line }, hint });
}
