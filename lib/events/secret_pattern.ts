/** Escaping twice doubles the backslashes. This many allow for four times. */
const MOST_BACKSLASHES = 16;
const BACKSLASH = String.raw`(?:\\|%5C)`;
const ESCAPE = `${BACKSLASH}{1,${MOST_BACKSLASHES}}`;
/** Where YAML breaks a long text in double quotes. */
const FOLD = String.raw`(?:${ESCAPE}[\nn] *)?`;

const LETTER_ESCAPES: Record<string, string> = {
  "\x07": "a",
  "\b": "b",
  "\t": "t",
  "\n": "n",
  "\v": "v",
  "\f": "f",
  "\r": "r",
  "\x1b": "e",
  "\x85": "N",
  "\xa0": "_",
  "\u2028": "L",
  "\u2029": "P",
};
const ENTITIES: Record<string, string> = {
  "&": "amp",
  "<": "lt",
  ">": "gt",
  '"': "#34",
  "'": "#39",
};

/** White space, a run of one quote, or a character: each with the backslashes before it. */
const PIECE = /(?:\\*\s)+|\\*(['"`])(?:\\*\1)*|\\*[^\\]|\\+/gu;

/**
 * Returns the source of a RegExp that finds `secret` however it is escaped: by Python's `repr`, in
 * JSON, YAML, SQL, CSV, a shell's quotes, a URL or HTML, or by several of these in turn. Their
 * combinations are too many to list, so each character stands for all of its own spellings.
 */
export function secretPattern(secret: string): string {
  const pieces = secret.toWellFormed().match(PIECE) ?? [];
  return pieces.map((piece, at) => {
    const mayFold = /[^ -~]|["\\]/.test(piece) && /^\S/.test(pieces[at + 1] ?? "");
    return piecePattern(piece) + (mayFold ? FOLD : "");
  }).join("");
}

function piecePattern(piece: string): string {
  if (/^\w$/.test(piece)) return piece;
  const characters = Array.from(piece.replaceAll("\\", ""));
  const written = piece.length - characters.join("").length;
  const backslashes = `${BACKSLASH}{0,${MOST_BACKSLASHES * (written + 1)}}`;
  if (characters.length === 0) return BACKSLASH + backslashes;
  const forms = [...new Set(characters)].flatMap(spellings);
  // Wrapping and indenting change one kind of white space for another.
  if (/\s/.test(piece)) {
    const all = new Set([...forms, ...spellings(" "), ...spellings("\n"), "\\+"]);
    return `(?:${backslashes}(?:${[...all].join("|")})){1,${100 * characters.length}}`;
  }
  const one = `${backslashes}(?:${forms.join("|")})`;
  // SQL doubles a quote, and a shell triples it.
  return /['"`]/.test(piece) ? `(?:${one}){${characters.length},${9 * characters.length}}` : one;
}

/** The ways to write a character after any backslashes, the longer ones first. */
function spellings(character: string): string[] {
  if (/\w/.test(character)) return [character];
  const code = character.codePointAt(0)!;
  const bytes = Array.from(new TextEncoder().encode(character));
  const units = character.split("").map((unit) => `u${hex(unit.charCodeAt(0), 4)}`);
  const escapes = [
    units.join(ESCAPE),
    bytes.map((byte) => `x${hex(byte, 2)}`).join(ESCAPE),
    ...code >= 0x80 && code <= 0xff ? [`x${hex(code, 2)}`] : [],
    ...code > 0xffff ? [`U${hex(code, 8)}`] : [],
    ...character in LETTER_ESCAPES ? [LETTER_ESCAPES[character]] : [],
  ];
  return [
    `(?<=\\\\|%5C)(?:${escapes.join("|")})`,
    bytes.map((byte) => `%(?:25)?${hex(byte, 2)}`).join(""),
    ...character in ENTITIES ? [`(?:&|u0026)(?:amp;)?${ENTITIES[character]};`] : [],
    RegExp.escape(character),
  ];
}

function hex(code: number, digits: number): string {
  return code.toString(16).padStart(digits, "0")
    .replace(/[a-f]/g, (digit) => `[${digit}${digit.toUpperCase()}]`);
}
