import type { Annotation, Expression, Keyword, Parameter, Target } from "./ast.ts";
import { CONSTANTS, ExpressionParser } from "./expression_parser.ts";
import type { Token } from "./tokenizer.ts";

/** Reads what stands in tags besides expressions: targets, signatures and names. */
export class HeaderParser extends ExpressionParser {
  protected parseName(wanted: string): Token {
    const token = this.expect("symbol", wanted);
    if (CONSTANTS.has(token.value)) this.failAt(token, `Cannot assign to "${token.value}"`);
    return token;
  }

  protected parseTargets(allowFields = false): Target {
    const first = this.#parseTarget(allowFields);
    if (!this.atOperator(",")) return first;
    const targets = [first];
    while (this.skipOperator(",")) {
      if (this.peekToken().type === "block-end" || this.atOperator(")")) break;
      targets.push(this.#parseTarget(allowFields));
    }
    return { kind: "unpack", start: first.start, end: targets.at(-1)!.end, targets };
  }

  #parseTarget(allowFields: boolean): Target {
    const { start } = this.peekToken();
    if (this.skipOperator("(")) {
      this.descend();
      const inner: Target = this.atOperator(")")
        ? { kind: "unpack", start, end: start, targets: [] }
        : this.parseTargets();
      this.depth--;
      return { ...inner, start, end: this.expectOperator(")").end };
    }
    const { value: name, end } = this.parseName("a variable name");
    if (!allowFields || !this.skipOperator(".")) return { kind: "variable", start, end, name };
    const field = this.expect("symbol", "a name after the dot");
    return { kind: "field", start, end: field.end, namespace: name, name: field.value };
  }

  parseSignature(): Parameter[] {
    const parameters: Parameter[] = [];
    this.expectOperator("(");
    if (this.skipOperator(")")) return parameters;
    do {
      const token = this.parseName("a parameter name");
      const { value: name, start, end } = token;
      const annotation = this.skipOperator(":") ? this.#parseAnnotation() : null;
      const value = this.skipOperator("=") ? this.parseExpression() : null;
      if (parameters.some((other) => other.name === name)) {
        this.failAt(token, `The parameter "${name}" is declared twice`);
      }
      if (!value && parameters.at(-1)?.default) {
        this.failAt(token, `The parameter "${name}" needs a default, as the one before it has one`);
      }
      parameters.push({ name, start, end, annotation, default: value });
    } while (this.skipOperator(","));
    this.expectOperator(")", '"," or ")"');
    return parameters;
  }

  protected parseReturnType(): Annotation | null {
    if (!this.atOperator("-")) return null;
    const dash = this.nextToken();
    if (this.expectOperator(">", '"->"').start !== dash.end) this.unexpected(dash, '"->"');
    return this.#parseAnnotation();
  }

  #parseAnnotation(): Annotation {
    let { value: name, start, end } = this.expect("symbol", "a type, such as str or List[int]");
    const parameters: Annotation[] = [];
    if (this.skipOperator("[")) {
      this.descend();
      do parameters.push(this.#parseAnnotation()); while (this.skipOperator(","));
      this.depth--;
      end = this.expectOperator("]", '"," or "]"').end;
    }
    return { name, start, end, parameters };
  }

  /** Reads what follows the name in `{% materialization view, adapter="postgres" %}`. */
  protected parseMaterializationOptions(name: Token): { adapter: string; languages: Parameter } {
    const { start, end } = name;
    const sql: Expression = { kind: "literal", start, end, value: "sql" };
    let languages: Expression = { kind: "list", start, end, items: [sql] };
    let adapter = "default";
    while (this.skipOperator(",")) {
      const option = this.expect("symbol", "default, adapter or supported_languages");
      if (option.value === "default") continue;
      if (option.value !== "adapter" && option.value !== "supported_languages") {
        this.unexpected(option, "default, adapter or supported_languages");
      }
      this.expectOperator("=");
      const value = this.parseExpression();
      if (option.value === "supported_languages") languages = value;
      else if (value.kind === "literal") adapter = String(value.value);
      else this.failAt(value, "The adapter's name must be written as a string");
    }
    return {
      adapter,
      languages: { name: "supported_languages", start, end, annotation: null, default: languages },
    };
  }

  /** Reads what follows the tag name in `{% docs orders.amount tests=["unique"] %}`. */
  protected parseDocsHeader(): { name: string; keywords: Keyword[] } {
    const keywords: Keyword[] = [];
    let name = "";
    let word = this.peekToken().type === "symbol" ? this.nextToken() : undefined;
    if (!this.atOperator("=")) {
      name = word?.value ?? "";
      while (this.skipOperator(".")) name += `.${this.#parseDocsNamePart()}`;
      word = undefined;
    }
    while (word || this.peekToken().type !== "block-end") {
      const key = word ?? this.expect("symbol", 'an option such as tests=["unique"], or "%}"');
      word = undefined;
      this.expectOperator("=");
      const value = this.parseExpression();
      keywords.push({ name: key.value, start: key.start, end: value.end, value });
      this.skipOperator(",");
    }
    return { name, keywords };
  }

  /** A column whose name is not a word is written in quotes: `."order id"`. */
  #parseDocsNamePart(): string {
    const token = this.nextToken();
    if (token.type !== "symbol" && token.type !== "string") {
      this.unexpected(token, "a name after the dot");
    }
    return token.value;
  }
}
