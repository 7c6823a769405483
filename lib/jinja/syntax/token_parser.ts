import nunjucks from "nunjucks/src/parser.js";
import { limitError } from "../limits.ts";
import { errorAt, placeOf, type Source, type Span } from "../source.ts";
import { type Token, Tokenizer, type TokenType } from "./tokenizer.ts";

/** What is inherited from nunjucks' parser, which ships without types. */
interface NunjucksParser {
  tokens: Tokenizer;
  nextToken(): Token;
  peekToken(): Token;
  skip(type: TokenType): boolean;
  skipValue(type: TokenType, value: string): boolean;
  skipSymbol(name: string): boolean;
  /** Reads `with context` or `without context`, if present. */
  parseWithContext(): boolean | null;
}

const NunjucksParser: new (tokens: Tokenizer) => NunjucksParser = nunjucks.Parser;

const TOKEN_DESCRIPTIONS: Partial<Record<TokenType, string>> = {
  end: "the end of the template",
  string: "a string",
  data: "text",
};

/** nunjucks' parser, reading Jinja's tokens and failing with located errors. */
export class TokenParser extends NunjucksParser {
  /** How many constructs enclose the one being read. */
  protected depth = 0;

  constructor(protected readonly source: Source, private readonly maxDepth: number) {
    super(new Tokenizer(source));
  }

  /** Called by the inherited productions. */
  fail(message: string): never {
    this.failAt(this.peekToken(), message);
  }

  protected failAt(span: Span, message: string, hint?: string): never {
    throw errorAt(this.source, span, message, hint);
  }

  protected unexpected(token: Token, wanted: string, hint?: string): never {
    const found = TOKEN_DESCRIPTIONS[token.type] ?? `"${token.value}"`;
    this.failAt(token, `Expected ${wanted}, found ${found}`, hint);
  }

  protected atOperator(operator: string): boolean {
    const token = this.peekToken();
    return token.value === operator && token.type === "operator";
  }

  protected skipOperator(operator: string): boolean {
    return this.skipValue("operator", operator);
  }

  protected expectOperator(operator: string, wanted?: string): Token {
    if (!this.atOperator(operator)) this.unexpected(this.peekToken(), wanted ?? `"${operator}"`);
    return this.nextToken();
  }

  protected expect(type: TokenType, wanted: string): Token {
    const token = this.nextToken();
    if (token.type !== type) this.unexpected(token, wanted);
    return token;
  }

  protected expectSymbol(name: string): void {
    if (!this.skipSymbol(name)) this.unexpected(this.peekToken(), `"${name}"`);
  }

  /** Goes one level deeper. The caller puts `depth` back. */
  protected descend(): void {
    if (++this.depth <= this.maxDepth) return;
    throw limitError(
      "template_nesting",
      `The template nests more than ${this.maxDepth} levels deep`,
      "Move a part into a variable or a macro",
    ).within({ place: placeOf(this.source, this.peekToken()) });
  }

  /** Reads items separated by commas, and returns the offset after the closing bracket. */
  protected parseSeparated(closer: string, parseItem: () => void): number {
    while (!this.atOperator(closer)) {
      parseItem();
      if (!this.skipOperator(",")) break;
    }
    return this.expectOperator(closer, `"," or "${closer}"`).end;
  }
}
