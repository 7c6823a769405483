/** A piece of Python source. Comments, white space and line breaks inside brackets are dropped. */
export interface Token {
  kind: "name" | "number" | "string" | "symbol" | "newline";
  text: string;
  offset: number;
  /** How many brackets are open around the token. */
  depth: number;
}

const TOKEN = new RegExp(
  [
    /(?<skip>[ \t\f\r]+|#[^\n]*|\\\r?\n)/,
    /(?<newline>\n)/,
    /(?<string>[rbufRBUF]{0,2}(?:"""(?:\\[^]|[^\\])*?"""|'''(?:\\[^]|[^\\])*?'''|"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'))/,
    /(?<number>(?:\d[\w]*\.?\d*|\.\d+)(?:[eE][-+]?\d+|(?<=[eE])[-+]\d+)?)/,
    /(?<name>[\p{L}_][\p{L}\p{N}_]*)/u,
    /(?<symbol>[^])/,
  ].map((part) => part.source).join("|"),
  "gu",
);

const KINDS = ["newline", "string", "number", "name", "symbol"] as const;

/** Splits Python into tokens. `start` is where `code` lies in its file. */
export function tokenize(code: string, start = 0): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  for (const match of code.matchAll(TOKEN)) {
    const kind = KINDS.find((each) => match.groups![each] !== undefined);
    if (!kind || kind === "newline" && depth > 0) continue;
    const [text] = match;
    if (kind === "symbol" && ")]}".includes(text)) depth--;
    tokens.push({ kind, text, offset: start + match.index, depth });
    if (kind === "symbol" && "([{".includes(text)) depth++;
  }
  return tokens;
}

const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", "0": "\0", "\n": "" };

/** Returns the value of a string token, and `undefined` for an f-string. */
export function stringValue({ text }: Token): string | undefined {
  const [opening, prefix, quote] = /^(\w*)("""|'''|"|')/.exec(text)!;
  if (/f/i.test(prefix)) return undefined;
  const body = text.slice(opening.length, -quote.length);
  if (/r/i.test(prefix)) return body;
  return body.replace(
    /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|([ntr0\n\\'"]))/g,
    (_, byte, unit, letter) =>
      letter ? ESCAPES[letter] ?? letter : String.fromCharCode(parseInt(byte ?? unit, 16)),
  );
}
