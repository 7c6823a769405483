const SURROGATE = /[\uD800-\uDFFF]/;

/** Whether JavaScript's indexes into the text differ from Python's. */
function hasSurrogates(text: string): boolean {
  return SURROGATE.test(text);
}

/** Returns the text in a form that indexes and slices by code point. */
export function codePoints(text: string): string | string[] {
  return hasSurrogates(text) ? Array.from(text) : text;
}

/** Python's `len(text)`. */
export function textLength(text: string): number {
  return codePoints(text).length;
}

/** Converts an index in code points to one in UTF-16 units. */
export function unitIndex(text: string, index: number): number {
  if (index === 0 || !hasSurrogates(text)) return Math.min(index, text.length);
  return Array.from(text).slice(0, index).join("").length;
}

/** Converts an index in UTF-16 units to one in code points. */
export function pointIndex(text: string, index: number): number {
  return index > 0 ? textLength(text.slice(0, index)) : index;
}

/** Orders two strings by code point. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  if (!hasSurrogates(a) && !hasSurrogates(b)) return a < b ? -1 : 1;
  let at = 0;
  while (a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}
