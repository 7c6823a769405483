import type { Arguments, BinaryOperator, CompareOperator, Expression, FilterCall } from "./ast.ts";
import { TokenParser } from "./token_parser.ts";
import type { Token } from "./tokenizer.ts";

/** The names that stand for a value. */
export const CONSTANTS: ReadonlyMap<string, boolean | null> = new Map([
  ["true", true],
  ["True", true],
  ["false", false],
  ["False", false],
  ["none", null],
  ["None", null],
]);

// Unlike in Python, `**` groups from the left, and `~` binds tighter than `+`.
const PRECEDENCE: ReadonlyMap<string, number> = new Map([
  ["+", 1],
  ["-", 1],
  ["~", 2],
  ["*", 3],
  ["/", 3],
  ["//", 3],
  ["%", 3],
  ["**", 4],
]);

const COMPARISONS: ReadonlySet<string> = new Set(["==", "!=", "<", "<=", ">", ">="]);
const ENDS_TEST: ReadonlySet<string> = new Set(["else", "or", "and"]);

function noArguments(): Arguments {
  return { args: [], keywords: [], star: null, doubleStar: null };
}

/** Jinja's expression grammar, in place of nunjucks' productions, which group differently. */
export class ExpressionParser extends TokenParser {
  parseExpression(): Expression {
    const depth = this.depth;
    this.descend();
    let value = this.parseOr();
    while (this.skipSymbol("if")) {
      this.descend();
      const test = this.parseOr();
      const otherwise = this.skipSymbol("else") ? this.parseExpression() : null;
      const { end } = otherwise ?? test;
      value = { kind: "conditional", start: value.start, end, test, value, otherwise };
    }
    this.depth = depth;
    return value;
  }

  /** Reads an expression, or several with commas between them as a tuple. */
  protected parseTuple(conditional = true, stopWord?: string): Expression {
    const first = conditional ? this.parseExpression() : this.parseOr();
    if (!this.atOperator(",")) return first;
    const items = [first];
    let { end } = first;
    while (this.atOperator(",")) {
      end = this.nextToken().end;
      const { type, value } = this.peekToken();
      if (type === "block-end" || type === "variable-end" || this.atOperator(")")) break;
      if (type === "symbol" && value === stopWord) break;
      const item = conditional ? this.parseExpression() : this.parseOr();
      items.push(item);
      end = item.end;
    }
    return { kind: "tuple", start: first.start, end, items };
  }

  parseOr(): Expression {
    return this.#parseLogical("or");
  }

  #parseLogical(operator: "and" | "or"): Expression {
    const depth = this.depth;
    let left = operator === "or" ? this.#parseLogical("and") : this.parseNot();
    while (this.skipSymbol(operator)) {
      this.descend();
      const right = operator === "or" ? this.#parseLogical("and") : this.parseNot();
      left = { kind: "logical", start: left.start, end: right.end, operator, left, right };
    }
    this.depth = depth;
    return left;
  }

  parseNot(): Expression {
    const { start } = this.peekToken();
    if (!this.skipSymbol("not")) return this.parseCompare();
    this.descend();
    const operand = this.parseNot();
    this.depth--;
    return { kind: "unary", start, end: operand.end, operator: "not", operand };
  }

  parseCompare(): Expression {
    const first = this.#parseArithmetic(1);
    let operator = this.#skipComparison();
    if (!operator) return first;
    const rest = [];
    for (; operator; operator = this.#skipComparison()) {
      rest.push({ operator, operand: this.#parseArithmetic(1) });
    }
    return { kind: "compare", start: first.start, end: rest.at(-1)!.operand.end, first, rest };
  }

  #skipComparison(): CompareOperator | undefined {
    const { type, value } = this.peekToken();
    if (type === "operator") {
      return COMPARISONS.has(value) ? this.nextToken().value as CompareOperator : undefined;
    }
    if (type !== "symbol") return undefined;
    if (this.skipSymbol("in")) return "in";
    if (!this.skipSymbol("not")) return undefined;
    this.expectSymbol("in");
    return "not in";
  }

  #parseArithmetic(loosest: number): Expression {
    const depth = this.depth;
    let left = this.parseUnary();
    while (true) {
      const { type, value } = this.peekToken();
      const precedence = type === "operator" ? PRECEDENCE.get(value) ?? 0 : 0;
      if (precedence < loosest) break;
      this.descend();
      const { start } = left;
      if (value === "~") {
        const items = [left];
        while (this.skipOperator("~")) items.push(this.#parseArithmetic(precedence + 1));
        left = { kind: "concat", start, end: items.at(-1)!.end, items };
      } else {
        const operator = this.nextToken().value as BinaryOperator;
        const right = this.#parseArithmetic(precedence + 1);
        left = { kind: "binary", start, end: right.end, operator, left, right };
      }
    }
    this.depth = depth;
    return left;
  }

  parseUnary(noFilters = false): Expression {
    const depth = this.depth;
    const { type, value, start } = this.peekToken();
    let node: Expression;
    if (type === "operator" && (value === "-" || value === "+")) {
      this.nextToken();
      this.descend();
      const operand = this.parseUnary(true);
      node = { kind: "unary", start, end: operand.end, operator: value, operand };
    } else {
      node = this.parsePostfix(this.parsePrimary());
    }
    if (!noFilters) node = this.parseFilter(node);
    this.depth = depth;
    return node;
  }

  parsePrimary(): Expression {
    const token = this.nextToken();
    const { type, value, start, end } = token;
    switch (type) {
      case "symbol": {
        const constant = CONSTANTS.get(value);
        if (constant === undefined) return { kind: "name", start, end, name: value };
        return { kind: "literal", start, end, value: constant };
      }
      case "string":
        return this.#parseStrings(token);
      case "int":
        return integer(token);
      case "float":
        return { kind: "float", start, end, value: Number(value.replaceAll("_", "")) };
      default:
        return this.parseAggregate(token);
    }
  }

  #parseStrings({ value, start, end }: Token): Expression {
    while (this.peekToken().type === "string") {
      const next = this.nextToken();
      value += next.value;
      end = next.end;
    }
    return { kind: "literal", start, end, value };
  }

  parseAggregate(opener: Token): Expression {
    const { start } = opener;
    const bracket = opener.type === "operator" && opener.value;
    if (bracket === "[") {
      const items: Expression[] = [];
      const end = this.parseSeparated("]", () => items.push(this.parseExpression()));
      return { kind: "list", start, end, items };
    }
    if (bracket === "{") {
      const entries: { key: Expression; value: Expression }[] = [];
      const end = this.parseSeparated("}", () => {
        const key = this.parseExpression();
        if (this.source.text[start - 1] === "{" && this.atOperator("}")) {
          this.failAt(opener, "Found {{ inside an expression", "Leave out the inner {{ and }}.");
        }
        this.expectOperator(":");
        entries.push({ key, value: this.parseExpression() });
      });
      return { kind: "dict", start, end, entries };
    }
    if (bracket !== "(") this.unexpected(opener, "an expression");
    const inner: Expression = this.atOperator(")")
      ? { kind: "tuple", start, end: start, items: [] }
      : this.parseTuple();
    inner.start = start;
    inner.end = this.expectOperator(")").end;
    return inner;
  }

  parsePostfix(node: Expression): Expression {
    while (true) {
      const { type, value } = this.peekToken();
      if (type !== "operator") return node;
      if (value === ".") node = this.#parseAttribute(node);
      else if (value === "[") node = this.#parseSubscript(node);
      else if (value === "(") node = this.#parseCall(node);
      else return node;
      this.descend();
    }
  }

  #parseAttribute(object: Expression): Expression {
    this.nextToken();
    const token = this.nextToken();
    const { start } = object;
    const { end } = token;
    if (token.type === "symbol") {
      return { kind: "attribute", start, end, object, name: token.value };
    }
    if (token.type !== "int") this.unexpected(token, "a name after the dot");
    return { kind: "item", start, end, object, key: integer(token) };
  }

  #parseSubscript(object: Expression): Expression {
    const opener = this.nextToken();
    const { start } = object;
    const bound = () =>
      this.atOperator(":") || this.atOperator("]") ? null : this.parseExpression();
    const lower = bound();
    if (this.skipOperator(":")) {
      const upper = bound();
      const step = this.skipOperator(":") ? bound() : null;
      return {
        kind: "slice",
        start,
        end: this.expectOperator("]").end,
        object,
        lower,
        upper,
        step,
      };
    }
    const items = lower ? [lower] : [];
    while (this.skipOperator(",")) items.push(this.parseExpression());
    const { end } = this.expectOperator("]");
    const key: Expression = items.length === 1
      ? items[0]
      : { kind: "tuple", start: opener.end, end: end - 1, items };
    return { kind: "item", start, end, object, key };
  }

  #parseCall(callee: Expression): Expression {
    const call: Expression = {
      kind: "call",
      start: callee.start,
      end: 0,
      callee,
      ...noArguments(),
    };
    call.end = this.#parseArguments(call);
    return call;
  }

  #parseArguments(into: Arguments): number {
    this.nextToken();
    return this.parseSeparated(")", () => {
      const first = this.peekToken();
      let inOrder = !into.doubleStar;
      if (this.skipOperator("*")) {
        inOrder &&= !into.star;
        into.star = this.parseExpression();
      } else if (this.skipOperator("**")) {
        into.doubleStar = this.parseExpression();
      } else {
        const value = this.parseExpression();
        const isWord = first.type === "symbol" && value.end === first.end;
        if (isWord && this.skipOperator("=")) {
          this.#parseKeyword(first, into);
        } else {
          inOrder &&= !into.star && into.keywords.length === 0;
          into.args.push(value);
        }
      }
      if (inOrder) return;
      const hint =
        "Give positional arguments first, then keyword arguments and *args, then **kwargs.";
      this.failAt(first, "This argument is out of order", hint);
    });
  }

  #parseKeyword(name: Token, { keywords }: Arguments): void {
    const value = this.parseExpression();
    keywords.push({ name: name.value, start: name.start, end: value.end, value });
  }

  parseFilter(value: Expression): Expression {
    const { start } = value;
    while (true) {
      if (this.skipOperator("|")) {
        const filter = this.parseFilterCall();
        value = { kind: "filter", start, end: filter.end, value, filter };
      } else if (this.skipSymbol("is")) {
        value = this.parseIs(value);
      } else if (this.atOperator("(")) {
        value = this.#parseCall(value);
      } else {
        return value;
      }
      this.descend();
    }
  }

  protected parseFilterCall(wanted = "the name of a filter"): FilterCall {
    let { value: name, start, end } = this.expect("symbol", wanted);
    while (this.skipOperator(".")) {
      const part = this.expect("symbol", wanted);
      name += `.${part.value}`;
      end = part.end;
    }
    const call = { name, start, end, ...noArguments() };
    if (this.atOperator("(")) call.end = this.#parseArguments(call);
    return call;
  }

  parseIs(value: Expression): Expression {
    const negated = this.skipSymbol("not");
    const test = this.parseFilterCall("the name of a test");
    if (this.source.text[test.end - 1] !== ")" && this.#atBareArgument()) {
      test.args.push(this.parsePostfix(this.parsePrimary()));
      test.end = test.args[0].end;
    }
    const { start } = value;
    const { end } = test;
    const operand: Expression = { kind: "test", start, end, value, test };
    return negated ? { kind: "unary", start, end, operator: "not", operand } : operand;
  }

  /** A test takes one argument without parentheses: `n is divisibleby 3`. */
  #atBareArgument(): boolean {
    const token = this.peekToken();
    const { type, value } = token;
    if (type === "operator") return value === "[" || value === "{";
    if (type !== "symbol") return type === "string" || type === "int" || type === "float";
    if (value === "is") this.failAt(token, "Tests cannot be chained", "Add parentheses.");
    return !ENDS_TEST.has(value);
  }
}

function integer({ value: digits, start, end }: Token): Expression {
  const written = digits.replaceAll("_", "");
  const value = Number(written);
  const exact = Number.isSafeInteger(value) ? value : BigInt(written);
  return { kind: "literal", start, end, value: exact };
}
