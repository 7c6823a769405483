import type { SqlSyntax } from "../../adapters/mod.ts";
import { closest } from "../../errors/mod.ts";
import type { Span } from "../../jinja/mod.ts";
import { CLAUSE_WORDS } from "./keywords.ts";
import type { Mistake } from "./mistake.ts";

/** A word in lower case, a sign, or a literal or quoted name with an empty `text`. */
export interface Token extends Span {
  text: string;
  /** Whether it can be all of a value: a name, a number or a string. */
  operand?: "name" | "literal";
}

type Found = Pick<Mistake, "message" | "hint" | "span"> | undefined;

const CLAUSES = ["select", "from", "where", "group", "having", "order"];
const NEEDS_MORE = /^(where|and|or|on|by|having|when|then|else|from|join|[-+/=<>]|[<>!]=|<>|\|\|)$/;
const STARTS_NOTHING = /^(from|where|having|and|or|then|union|[),=;])$/;

/**
 * Finds what no database accepts in a query that the parser gave up on at `failed`. The parser also
 * gives up on syntax that it has not learnt, so its word alone is never enough.
 */
export function syntaxMistake(
  tokens: readonly Token[],
  failed: number,
  syntax: SqlSyntax,
): Mistake | undefined {
  if (tokens.some(({ text }) => text === "|>")) return undefined;
  const near = [0, -1, -2, 1].map((step) => failed + step).filter((at) => tokens[at]);
  const nearby = (rule: (tokens: readonly Token[], at: number) => Found): Found =>
    near.map((at) => rule(tokens, at)).find(Boolean);
  const found = unpaired(tokens, "(", ")") ?? misplacedComma(tokens, syntax) ??
    nearby(misspeltStart) ?? nearby(incomplete) ?? outOfOrder(tokens, failed) ??
    unjoined(tokens, failed) ?? unpaired(tokens, "case", "end");
  return found && { kind: "syntax", ...found };
}

/** Finds a comma too many or too few. The parser lets some of these pass. */
export function misplacedComma(tokens: readonly Token[], { refusedCommas = [] }: SqlSyntax): Found {
  /** For each open parenthesis, whether it holds a common table expression. */
  const open: boolean[] = [];
  let cteEnd = -1;
  for (const [at, token] of tokens.entries()) {
    const [before, next] = [tokens[at - 1]?.text, tokens[at + 1]?.text];
    if (token.text === "(") open.push(before === "as" && (next === "select" || next === "with"));
    if (token.text === ")" && open.pop()) cteEnd = at;
    const followsCte = cteEnd === at - 1;
    const startsCte = token.operand === "name" && next === "as" && tokens[at + 2]?.text === "(";
    if (followsCte && startsCte && refusedCommas.includes("missing in with")) {
      return { message: "A comma is missing before this query of the with clause", span: token };
    }
    if (token.text !== ",") continue;
    const endsList = next === undefined || /^(\)|where|having|union)$/.test(next) ||
      startsByClause(tokens, at + 1);
    const kind = followsCte && next === "select"
      ? "after with"
      : next === "from" && !followsCte
      ? "before from"
      : endsList && (clauseAt(tokens, at) === "select" ? "before from" : "after list");
    if (next === "," || before === "(" || before === "select" && tokens[at - 2]?.text !== ".") {
      return { message: "There is nothing on one side of this comma", span: token };
    }
    if (kind && refusedCommas.includes(kind)) {
      return { message: "Nothing follows this comma", hint: "Remove it.", span: token };
    }
  }
  return undefined;
}

/** Finds the commas after the last item of a select list that has no `from`. */
export function commasEndingSelects(tokens: readonly Token[]): Token[] {
  return tokens.filter(({ text }, at) =>
    text === "," && /^(\)|union)$/.test(tokens[at + 1]?.text ?? ")") &&
    clauseAt(tokens, at) === "select"
  );
}

function unpaired(tokens: readonly Token[], opener: string, closer: string): Found {
  const open: Token[] = [];
  for (const [at, token] of tokens.entries()) {
    if (token.text === opener && (opener === "(" || isKeyword(tokens, at))) open.push(token);
    if (token.text === closer && !open.pop() && closer === ")") {
      return { message: 'This ")" closes nothing', span: token };
    }
  }
  const last = open.at(-1);
  return last && { message: `This "${opener}" has no "${closer}"`, span: last };
}

function misspeltStart(tokens: readonly Token[], at: number): Found {
  const [before, token, next] = [tokens[at - 1]?.text ?? "(", tokens[at], tokens[at + 1]];
  const isStart = /^([()]|union|all)$/.test(before) && (next?.operand || next?.text === "*");
  return isStart ? misspelt(token, at === 0 ? ["select", "with"] : ["select"]) : undefined;
}

function misspelt(token: Token | undefined, words: readonly string[]): Found {
  const meant = token?.operand === "name" && token.text.length > 2 && closest(token.text, words);
  if (
    !meant || meant[0] !== token.text[0] ||
    meant.length < 5 && token.text.length !== meant.length && !sameLetters(meant, token.text)
  ) return undefined;
  return {
    message: `Unexpected word "${token.text}"`,
    hint: `Did you mean "${meant}"?`,
    span: token,
  };
}

/** Short words are close to too many names, unless only a letter was dropped or doubled. */
function sameLetters(a: string, b: string): boolean {
  const [few, many] = [new Set(a), new Set(b)].sort((x, y) => x.size - y.size);
  return few.isSubsetOf(many) && Math.abs(a.length - b.length) === 1;
}

function incomplete(tokens: readonly Token[], at: number): Found {
  const [token, next] = [tokens[at], tokens[at + 1]];
  const { text } = token;
  if (!isKeyword(tokens, at)) return undefined;
  if (
    /^(group|order)$/.test(text) && next?.operand === "name" && tokens[at - 1]?.text !== "within"
  ) {
    return { message: `"${text}" needs "by" after it`, span: token };
  }
  const isCut = text === "union" || text === "all" && tokens[at - 1]?.text === "union"
    ? !next || next.text === ")"
    : NEEDS_MORE.test(text) &&
      (!next || STARTS_NOTHING.test(next.text) || startsByClause(tokens, at + 1));
  // Signs that touch may be one operator, and `>` may close a type.
  const mayBeOther = /^\W/.test(text) &&
    (text === ">" || next?.start === token.end && next.text === "=" ||
      tokens[at - 1]?.end === token.start && /^\W/.test(tokens[at - 1].text) &&
        tokens[at - 1].text !== ")");
  return isCut && !mayBeOther
    ? { message: `Something is missing after "${text}"`, span: token }
    : undefined;
}

function outOfOrder(tokens: readonly Token[], at: number): Found {
  const token = tokens[at];
  const earlier = token && startsClause(tokens, at) && clauseAt(tokens, at - 1);
  if (!earlier || CLAUSES.indexOf(token.text) < CLAUSES.indexOf("where")) return undefined;
  if (
    CLAUSES.indexOf(earlier) < CLAUSES.indexOf(token.text) ||
    earlier === "having" && token.text === "group"
  ) return undefined;
  return earlier === token.text
    ? { message: `The query has a second "${earlier}"`, span: token }
    : { message: `"${token.text}" must come before "${earlier}"`, span: token };
}

/** Two values in a row. The parser takes the second for an alias, and so may stop one token late. */
function unjoined(tokens: readonly Token[], at: number): Found {
  const [third, second, token] = [tokens[at - 2], tokens[at - 1], tokens[at]];
  if (!token || !second) return undefined;
  const ends = (it?: Token): boolean => it?.operand !== undefined || it?.text === ")";
  const tookAlias = second.operand === "name" && (ends(third) || third?.text === "*");
  const keyword = (tookAlias || ends(second) && token.operand === "name") &&
    (tookAlias && misspelt(second, CLAUSE_WORDS) || misspelt(token, CLAUSE_WORDS));
  if (keyword) return keyword;
  // An ephemeral model that nothing reads can be a mere list of refs.
  if (!tokens.some(({ text }) => text === "select")) return undefined;
  // What can follow a table differs too much between databases.
  if (clauseAt(tokens, at) === "from" || tokens[at + 1]?.operand === "literal") return undefined;
  const span =
    tookAlias && ends(third) && (token.operand === "name" || /^[.(]$|^as$/.test(token.text))
      ? second
      : (ends(second) || third?.text === "as" && clauseAt(tokens, at) === "select") &&
        (token.operand === "name" || token.text === "case") && token;
  return span ? { message: "A comma or an operator is missing before this", span } : undefined;
}

/** A word after a dot, a colon or `as` is a name, whatever it says. */
function isKeyword(tokens: readonly Token[], at: number): boolean {
  return !/^([.:@]|as)$/.test(tokens[at - 1]?.text ?? "");
}

function startsByClause(tokens: readonly Token[], at: number): boolean {
  return /^(group|order)$/.test(tokens[at]?.text ?? "") && tokens[at + 1]?.text === "by";
}

function startsClause(tokens: readonly Token[], at: number): boolean {
  const { text } = tokens[at];
  if (text === "group" || text === "order") return startsByClause(tokens, at);
  const isComparison = text === "from" && tokens[at - 1]?.text === "distinct";
  return CLAUSES.includes(text) && isKeyword(tokens, at) && !isComparison;
}

/** Returns the clause that a token is in, unless other parentheses than a query's are around it. */
function clauseAt(tokens: readonly Token[], from: number): string | undefined {
  for (let at = from, depth = 0; at >= 0; at--) {
    depth += tokens[at].text === ")" ? 1 : tokens[at].text === "(" && at < from ? -1 : 0;
    if (depth < 0 || depth === 0 && /^(union|intersect|except)$/.test(tokens[at].text)) break;
    if (depth === 0 && startsClause(tokens, at)) return tokens[at].text;
  }
  return undefined;
}
