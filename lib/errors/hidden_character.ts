const NAMES: Record<string, string> = {
  "\0": "a NUL character",
  "\xa0": "a no-break space",
  "\u202f": "a narrow no-break space",
  "\u200b": "a zero-width space",
  "\u3000": "an ideographic space",
  "\ufeff": "a byte-order mark",
};
const HIDDEN = /[\0\xa0\u2000-\u200b\u202f\u205f\u2060\u3000\ufeff]/;

/** Finds the first character that looks like a space or like nothing, but is neither. */
export function hiddenCharacterIn(text: string): { offset: number; name: string } | undefined {
  const offset = text.search(HIDDEN);
  if (offset === -1) return undefined;
  const code = text.charCodeAt(offset).toString(16).toUpperCase().padStart(4, "0");
  return { offset, name: `${NAMES[text[offset]] ?? "a special space"} (U+${code})` };
}
