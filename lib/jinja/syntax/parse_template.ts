import { didYouMean } from "../../errors/mod.ts";
import { DEFAULT_LIMITS, type Limits } from "../limits.ts";
import { locate } from "../runtime/locate.ts";
import type { Source } from "../source.ts";
import type { Ast, FilterCall, NodeOf, Statement } from "./ast.ts";
import { HeaderParser } from "./header_parser.ts";
import type { Token } from "./tokenizer.ts";

/** Parses a template. Throws a located error if it is not valid Jinja. */
export function parseTemplate(source: Source, limits?: Partial<Limits>): Ast {
  const parser = new TemplateParser(
    source,
    limits?.template_nesting ?? DEFAULT_LIMITS.template_nesting,
  );
  try {
    return { source, body: parser.parseAsRoot() };
  } catch (error) {
    // With the nesting limit raised far enough, the stack gives out first.
    throw locate(error, { source, span: { start: 0, end: 0 } });
  }
}

/** Parses a template unless it is parsed already. */
export function astOf(template: Source | Ast, limits?: Partial<Limits>): Ast {
  return "source" in template ? template : parseTemplate(template, limits);
}

/** A statement as its own production reads it. The span is added once the tag has closed. */
type Unplaced<T = Statement> = T extends unknown ? Omit<T, "start" | "end"> : never;

type TagReader = (parser: TemplateParser, tag: Token) => Unplaced;

const TAGS: ReadonlyMap<string, TagReader> = new Map<string, TagReader>([
  ["if", (parser, tag) => parser.parseIf(tag)],
  ["for", (parser, tag) => parser.parseFor(tag)],
  ["set", (parser, tag) => parser.parseSet(tag)],
  ["do", (parser) => parser.parseDo()],
  ["print", (parser) => parser.parsePrint()],
  ["break", () => ({ kind: "break" })],
  ["continue", () => ({ kind: "continue" })],
  ["call", (parser, tag) => parser.parseCall(tag)],
  ["filter", (parser, tag) => parser.parseFilterStatement(tag)],
  ["with", (parser, tag) => parser.parseWith(tag)],
  ["macro", (parser, tag) => parser.parseMacro(tag)],
  ["test", (parser, tag) => parser.parseMacro(tag)],
  ["data_test", (parser, tag) => parser.parseMacro(tag)],
  ["materialization", (parser, tag) => parser.parseMaterialization(tag)],
  ["snapshot", (parser, tag) => parser.parseSnapshot(tag)],
  ["docs", (parser, tag) => parser.parseDocs(tag)],
  ["block", (parser, tag) => parser.parseBlock(tag)],
  ["autoescape", (parser, tag) => parser.parseAutoescape(tag)],
  ["extends", (parser, tag) => parser.parseLoad(tag)],
  ["include", (parser, tag) => parser.parseLoad(tag)],
  ["import", (parser, tag) => parser.parseLoad(tag)],
  ["from", (parser, tag) => parser.parseLoad(tag)],
]);

class TemplateParser extends HeaderParser {
  /** The name of the tag that ended the last body. */
  #endedBy = "";

  parseAsRoot(): Statement[] {
    return this.parseNodes(undefined, []);
  }

  /** Reads statements up to and including the name of one of the `closers` of `opener`. */
  parseNodes(opener: Token | undefined, closers: string[]): Statement[] {
    const body: Statement[] = [];
    while (true) {
      const { type, value: text, start, end } = this.nextToken();
      if (type === "data") {
        body.push({ kind: "text", start, end, text });
      } else if (type === "variable-start") {
        const value = this.parseTuple();
        body.push({ kind: "output", start, end: this.expect("variable-end", '"}}"').end, value });
      } else if (type === "block-start") {
        const tag = this.expect("symbol", "the name of a tag");
        if (closers.includes(tag.value)) {
          this.#endedBy = tag.value;
          return body;
        }
        const read = TAGS.get(tag.value) ?? this.#unknownTag(tag, opener, closers);
        const statement = read(this, tag) as Statement;
        statement.start = start;
        statement.end = this.#closeTag();
        body.push(statement);
      } else if (opener) {
        this.failAt(opener, `This "${opener.value}" is never closed`, `Add {% ${closers[0]} %}.`);
      } else {
        return body;
      }
    }
  }

  #unknownTag(tag: Token, opener: Token | undefined, closers: string[]): never {
    const { value } = tag;
    const misplaced = value === "else" || value === "elif" ||
      (value.startsWith("end") && (TAGS.has(value.slice(3)) || value === "endraw"));
    if (!misplaced) {
      this.failAt(tag, `Unknown tag "${value}"`, didYouMean(value, [...closers, ...TAGS.keys()]));
    }
    const hint = opener
      ? `The open "${opener.value}" needs {% ${closers[0]} %} first.`
      : "No block is open here.";
    this.failAt(tag, `Unexpected "${value}"`, hint);
  }

  #closeTag(): number {
    return this.expect("block-end", '"%}"').end;
  }

  /** Closes the opening tag and reads its body. The tag's own end tag always ends it. */
  parseUntilBlocks(opener: Token, ...others: string[]): Statement[] {
    this.skipOperator(":");
    this.#closeTag();
    this.descend();
    const body = this.parseNodes(opener, [`end${opener.value}`, ...others]);
    this.depth--;
    return body;
  }

  #parseElse(opener: Token): Statement[] {
    return this.#endedBy === "else" ? this.parseUntilBlocks(opener) : [];
  }

  parseIf(tag: Token): Unplaced {
    const branches = [];
    do {
      const test = this.parseTuple(false);
      branches.push({ test, body: this.parseUntilBlocks(tag, "elif", "else") });
    } while (this.#endedBy === "elif");
    return { kind: "if", branches, otherwise: this.#parseElse(tag) };
  }

  parseFor(tag: Token): Unplaced {
    const target = this.parseTargets();
    this.expectSymbol("in");
    const iterable = this.parseTuple(false, "recursive");
    const condition = this.skipSymbol("if") ? this.parseExpression() : null;
    const recursive = this.skipSymbol("recursive");
    const body = this.parseUntilBlocks(tag, "else");
    const otherwise = this.#parseElse(tag);
    return { kind: "for", target, iterable, condition, recursive, body, otherwise };
  }

  parseSet(tag: Token): Unplaced {
    const target = this.parseTargets(true);
    if (this.skipOperator("=")) return { kind: "set", target, value: this.parseTuple() };
    if (this.atOperator("[")) {
      const hint = "Write {% do mapping.update({key: value}) %}.";
      this.failAt(this.peekToken(), '"set" cannot assign to an item', hint);
    }
    const filters = this.skipOperator("|") ? this.#parseFilterChain() : [];
    return { kind: "set_block", target, filters, body: this.parseUntilBlocks(tag) };
  }

  #parseFilterChain(): FilterCall[] {
    const filters = [];
    do filters.push(this.parseFilterCall()); while (this.skipOperator("|"));
    return filters;
  }

  parseDo(): Unplaced {
    return { kind: "do", value: this.parseTuple() };
  }

  parsePrint(): Unplaced {
    if (this.peekToken().type === "block-end") return { kind: "text", text: "" };
    const items = [];
    do items.push(this.parseExpression()); while (this.skipOperator(","));
    if (items.length === 1) return { kind: "output", value: items[0] };
    const span = { start: items[0].start, end: items.at(-1)!.end };
    return { kind: "output", value: { kind: "concat", ...span, items } };
  }

  parseCall(tag: Token): Unplaced {
    const parameters = this.atOperator("(") ? this.parseSignature() : [];
    const call = this.parseExpression();
    if (call.kind !== "call") this.failAt(call, 'Expected a call after "call"');
    return { kind: "call_block", call, parameters, body: this.parseUntilBlocks(tag) };
  }

  parseFilterStatement(tag: Token): Unplaced {
    const filters = this.#parseFilterChain();
    return { kind: "filter_block", filters, body: this.parseUntilBlocks(tag) };
  }

  parseWith(tag: Token): Unplaced {
    const bindings = [];
    while (this.peekToken().type !== "block-end") {
      if (bindings.length > 0) this.expectOperator(",", '"," or "%}"');
      const target = this.parseTargets();
      this.expectOperator("=");
      bindings.push({ target, value: this.parseExpression() });
    }
    return { kind: "with", bindings, body: this.parseUntilBlocks(tag) };
  }

  parseMacro(opener: Token): Unplaced {
    const tag = opener.value as NodeOf<"macro">["tag"];
    const name = this.parseName(`the name of the ${tag}`).value;
    const macroName = tag === "macro" ? name : `test_${name}`;
    const parameters = this.parseSignature();
    const returns = this.parseReturnType();
    const body = this.parseUntilBlocks(opener);
    return { kind: "macro", tag, name, macroName, parameters, returns, body };
  }

  parseMaterialization(tag: Token): Unplaced {
    const name = this.parseName("the name of the materialization");
    const { adapter, languages } = this.parseMaterializationOptions(name);
    return {
      kind: "macro",
      tag: "materialization",
      name: name.value,
      macroName: `materialization_${name.value}_${adapter}`,
      parameters: [languages],
      returns: null,
      body: this.parseUntilBlocks(tag),
    };
  }

  parseSnapshot(tag: Token): Unplaced {
    const name = this.parseName("the name of the snapshot").value;
    return { kind: "snapshot", name, body: this.parseUntilBlocks(tag) };
  }

  parseDocs(tag: Token): Unplaced {
    const { name, keywords } = this.parseDocsHeader();
    this.#closeTag();
    const text = this.tokens.readDocs(tag);
    this.skip("block-start");
    this.expectSymbol("enddocs");
    return { kind: "docs", name, keywords, text };
  }

  parseBlock(tag: Token): Unplaced {
    const name = this.expect("symbol", "the name of the block").value;
    const scoped = this.skipSymbol("scoped");
    const body = this.parseUntilBlocks(tag);
    this.skipSymbol(name);
    return { kind: "block", name, scoped, body };
  }

  parseAutoescape(tag: Token): Unplaced {
    const enabled = this.parseExpression();
    return { kind: "autoescape", enabled, body: this.parseUntilBlocks(tag) };
  }

  /** There is no template loader, so these tags are valid only where they never run. */
  parseLoad(opener: Token): Unplaced {
    const tag = opener.value as NodeOf<"load">["tag"];
    const template = this.parseExpression();
    if (tag === "include" && this.skipSymbol("ignore")) this.expectSymbol("missing");
    if (tag === "import") {
      this.expectSymbol("as");
      this.parseName("a variable name");
    }
    if (tag === "from") {
      this.expectSymbol("import");
      do {
        this.parseName("a name to import");
        if (this.skipSymbol("as")) this.parseName("a variable name");
      } while (this.skipOperator(","));
    }
    if (tag !== "extends") this.parseWithContext();
    return { kind: "load", tag, template };
  }
}
