import type { Span } from "../template_spans.ts";

/** A word, a literal or a sign of SQL, or all that stands between two parentheses. */
export interface Token extends Span {
  kind: "word" | "quoted" | "string" | "comment" | "sign" | "group";
  /** A word in lower case, a quoted name without its quotes, or a sign. */
  text: string;
  /** What a group holds, without comments. */
  items?: Token[];
  /** A group's inside. It reaches to the group's end if that is never closed. */
  body?: Span;
}

const TOKEN = new RegExp(
  [
    /(--.*|\/\*[^]*?(?:\*\/|$))/,
    // Only some databases escape with a backslash, and no string is followed at once by a letter.
    /('(?:\\\\|\\'(?=\w)|[^'])*'|'.*|\$\$[^]*?\$\$)/,
    /("[^"\n]*"|`[^`\n]*`)/,
    /([\p{L}\p{N}_][\p{L}\p{N}_$]*)/u,
    /\S/,
  ].map(({ source }) => source).join("|"),
  "gu",
);

/** The functions whose arguments are joined by `from`. */
const TAKES_FROM = /^(extract|substring|trim|overlay)$/;

/** Splits SQL, whether or not it is valid. */
export function tokensOf(sql: string): Token[] {
  return Array.from(sql.matchAll(TOKEN), (match): Token => {
    const [whole, comment, string, quoted, word] = match;
    const span = { start: match.index, end: match.index + whole.length };
    if (comment || string) return { ...span, kind: comment ? "comment" : "string", text: "" };
    if (quoted) return { ...span, kind: "quoted", text: quoted.slice(1, -1) };
    return { ...span, kind: word ? "word" : "sign", text: whole.toLowerCase() };
  });
}

/** Nests tokens by their parentheses. A call that is still open ends where its query's `from` starts. */
export function nested(tokens: readonly Token[], length: number): Token {
  const open = [groupFrom(0, 0, length)];
  let unclosed = tokens.reduce((sum, it) => sum + +is(it, "(") - +is(it, ")"), 0);
  const close = (bodyEnd: number, end: number): void => {
    const group = open.pop()!;
    [group.body!.end, group.end] = [bodyEnd, end];
  };
  const isExpression = (): boolean => {
    const [{ items: outer }, { items, start }] = open.slice(-2);
    const callee = outer!.at(-2);
    // With nothing in it yet, it may be a query that starts with `from`.
    const isCall = callee?.end === start && isName(callee) && !is(callee, "as", "in", "exists");
    return (items!.length > 0 || isCall) && !TAKES_FROM.test(callee?.text ?? "") &&
      !is(items!.at(-1), "distinct") && !items!.some((it) => is(it, "select", "with"));
  };
  for (const token of tokens) {
    if (token.kind === "comment") continue;
    for (; is(token, "from") && unclosed > 0 && open.length > 1 && isExpression(); unclosed--) {
      close(token.start, token.start);
    }
    if (is(token, ")") && open.length > 1) close(token.start, token.end);
    else if (is(token, "(")) {
      const group = groupFrom(token.start, token.end, length);
      open.at(-1)!.items!.push(group);
      open.push(group);
    } else open.at(-1)!.items!.push(token);
  }
  return open[0];
}

function groupFrom(start: number, bodyStart: number, end: number): Token {
  return { kind: "group", text: "", start, end, items: [], body: { start: bodyStart, end } };
}

/** Tells whether a token is one of these keywords or signs. */
export function is(token: Token | undefined, ...texts: string[]): boolean {
  return (token?.kind === "word" || token?.kind === "sign") && texts.includes(token.text);
}

export function isName(token: Token | undefined): token is Token & { kind: "word" | "quoted" } {
  return token?.kind === "word" || token?.kind === "quoted";
}
