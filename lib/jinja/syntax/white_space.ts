const WIDE_SPACE = /[\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]/;

/** Tells whether Python counts a character as white space. JavaScript's set differs. */
function isSpace(code: number): boolean {
  if (code <= 32) return code >= 28 || (code >= 9 && code <= 13);
  return code >= 0x85 && WIDE_SPACE.test(String.fromCharCode(code));
}

/** Returns the first offset from `at` on that is not white space. */
export function skipSpace(text: string, at: number): number {
  while (at < text.length && isSpace(text.charCodeAt(at))) at++;
  return at;
}

/** Returns where the white space that ends at `at` starts, no earlier than `floor`. */
export function skipSpaceBack(text: string, at: number, floor: number): number {
  while (at > floor && isSpace(text.charCodeAt(at - 1))) at--;
  return at;
}
