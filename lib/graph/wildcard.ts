/** Tells whether a text is accepted. */
export type TextTest = (text: string) => boolean;

const TOKEN = /\*+|\?|\[(!?)(\][^\]]*|[^\]]+)\]|[^]/gu;

/** Compiles a shell pattern as Python's fnmatch reads it: `*`, `?`, `[a-z]` and `[!a-z]`. */
export function wildcard(pattern: string): TextTest {
  if (!/[*?[]/.test(pattern)) return (text) => text === pattern;
  const pieces = [""];
  for (const [token, negated, members] of pattern.matchAll(TOKEN)) {
    if (token[0] === "*") pieces.push("");
    else if (token === "?") pieces[pieces.length - 1] += ".";
    else if (members === undefined) pieces[pieces.length - 1] += literal(token);
    else pieces[pieces.length - 1] += `[${negated && "^"}${characterClass(members)}]`;
  }
  const first = pieces.shift();
  const last = pieces.length > 0 ? `.*${pieces.pop()}` : "";
  // A look-ahead is never re-entered, so many stars cannot make matching exponential.
  const middle = pieces.map((piece, index) => `(?=(.*?${piece}))\\${index + 1}`).join("");
  const expression = new RegExp(`^${first}${middle}${last}$`, "su");
  return (text) => expression.test(text);
}

function characterClass(members: string): string {
  return members.replace(/(.)-(.)|./gsu, (single, low?: string, high?: string) => {
    if (low === undefined || high === undefined) return literal(single);
    return low.codePointAt(0)! > high.codePointAt(0)! ? "" : `${literal(low)}-${literal(high)}`;
  });
}

function literal(character: string): string {
  return `\\u{${character.codePointAt(0)!.toString(16)}}`;
}
