import { errorAt, type Source, SourceCutter, type Span } from "../source.ts";
import { endOfString } from "./string_literal.ts";
import { endOfDocs, nextDelimiter } from "./tokenizer.ts";
import { skipSpace, skipSpaceBack } from "./white_space.ts";

/**
 * A top-level block of a file. It is itself a `Source`: `text` is the whole block with the white
 * space that its `{%-` and `-%}` trim, as in dbt's `macro_sql`, and `start` and `end` are its offsets.
 */
export interface Block extends Required<Source>, Span {
  tag: string;
  /** The word after the tag, or "" if there is none. A docs block's name may have dots. */
  name: string;
  /** What stands between the name and the end of the opening tag, trimmed. */
  header: string;
  /** The text between the opening and the closing tag. */
  body: string;
  /** The same text with its place. */
  bodySource: Source;
}

/** A tag. Its span includes the white space that it trims. */
interface Tag extends Span {
  word: string;
  /** From the opening delimiter to the end of `word`. */
  head: Span;
  /** The offset of the closing delimiter. */
  close: number;
}

const WORD = /[A-Za-z_]\w*/y;
const DOTTED_NAME = /(?:[A-Za-z_]\w*)?(?:\.[A-Za-z_]\w*)*/y;
const QUOTE_OR_TAG_END = /['"]|%\}/g;
const QUOTE_OR_EXPRESSION_END = /['"]|\}\}/g;
const RAW_END = /\{%[-+]?\s*endraw\s*[-+]?%\}/g;

/** Steps from tag to tag without parsing what is in them. */
class TagScanner {
  at = 0;

  constructor(private readonly source: Source) {}

  next(): Tag | undefined {
    const { text } = this.source;
    for (let open; (open = nextDelimiter(text, this.at)) !== -1;) {
      const kind = text[open + 1];
      if (kind === "#") {
        const close = text.indexOf("#}", open + 2);
        this.at = close === -1 ? this.#unclosed(open, "comment", "#}") : close + 2;
      } else if (kind === "{") {
        this.at = this.#find(QUOTE_OR_EXPRESSION_END, open, "expression", "}}");
      } else {
        const tag = this.#readTag(open);
        if (tag?.word === "raw") this.#skipRaw(open);
        else if (tag) return tag;
      }
    }
    return undefined;
  }

  #readTag(open: number): Tag | undefined {
    const { text } = this.source;
    const sign = text[open + 2];
    const start = sign === "-" ? skipSpaceBack(text, open, this.at) : open;
    const wordStart = skipSpace(text, sign === "-" || sign === "+" ? open + 3 : open + 2);
    WORD.lastIndex = wordStart;
    if (!WORD.test(text)) {
      this.at = open + 2;
      return undefined;
    }
    const head = { start: open, end: WORD.lastIndex };
    const after = this.#find(QUOTE_OR_TAG_END, open, "tag", "%}");
    const trims = text[after - 3] === "-";
    const end = this.at = trims ? skipSpace(text, after) : after;
    const close = trims || text[after - 3] === "+" ? after - 3 : after - 2;
    return { word: text.slice(wordStart, head.end), start, end, head, close };
  }

  #skipRaw(open: number): void {
    const { text } = this.source;
    RAW_END.lastIndex = this.at;
    if (!RAW_END.test(text)) this.#unclosed(open, '"raw" block', "{% endraw %}");
    const after = RAW_END.lastIndex;
    this.at = text[after - 3] === "-" ? skipSpace(text, after) : after;
  }

  /** Returns the offset after the first closing delimiter that is not in a string. */
  #find(pattern: RegExp, open: number, what: string, closer: string): number {
    const { text } = this.source;
    pattern.lastIndex = open + 2;
    while (pattern.test(text)) {
      const last = pattern.lastIndex - 1;
      if (text[last] === "}") return last + 1;
      const end = endOfString(text, last);
      if (end === -1) this.#unclosed(last, "string", text[last]);
      pattern.lastIndex = end;
    }
    this.#unclosed(open, what, closer);
  }

  #unclosed(start: number, what: string, closer: string): never {
    const span = { start, end: start + 2 };
    throw errorAt(this.source, span, `This ${what} is never closed`, `Add ${closer}.`);
  }
}

/**
 * Finds the top-level blocks that have one of the given tags, without parsing their bodies.
 * `onStray` hears of every other tag outside those blocks.
 */
export function extractBlocks(
  source: Source,
  tags: readonly string[],
  onStray?: (tag: string, span: Span) => void,
): Block[] {
  const scanner = new TagScanner(source);
  const cutter = new SourceCutter(source);
  const blocks: Block[] = [];
  const flow: Tag[] = [];
  let opener: Tag | undefined;
  for (let tag; (tag = scanner.next());) {
    const { word } = tag;
    if (word === "if" || word === "for") flow.push(tag);
    else if (word === "endif" || word === "endfor") checkCloses(source, tag, flow.pop());
    if (tags.includes(word)) {
      checkTopLevel(source, tag, flow.at(-1) ?? opener);
      opener = tag;
    } else if (opener && word.startsWith("end") && word.slice(3) === opener.word) {
      blocks.push(cutBlock(source.text, cutter, opener, tag));
      opener = undefined;
    } else if (word === "docs") {
      // Documentation inside SQL is Markdown, in which delimiters need not pair up.
      scanner.at = Math.max(scanner.at, endOfDocs(source.text, scanner.at));
    } else if (!opener && word !== "enddocs") {
      onStray?.(word, tag.head);
    }
  }
  if (!opener) return blocks;
  const { head, word } = opener;
  throw errorAt(source, head, `This "${word}" is never closed`, `Add {% end${word} %}.`);
}

function checkCloses(source: Source, tag: Tag, open: Tag | undefined): void {
  if (open?.word === tag.word.slice(3)) return;
  const hint = open
    ? `The open "${open.word}" needs {% end${open.word} %} first.`
    : `No "${tag.word.slice(3)}" is open here.`;
  throw errorAt(source, tag.head, `Unexpected "${tag.word}"`, hint);
}

function checkTopLevel(source: Source, tag: Tag, outer: Tag | undefined): void {
  if (!outer) return;
  throw errorAt(
    source,
    tag.head,
    `A "${tag.word}" block cannot be inside "${outer.word}"`,
    `Move it to the top level, or add the missing {% end${outer.word} %} before it.`,
  );
}

function cutBlock(text: string, cutter: SourceCutter, opener: Tag, closer: Tag): Block {
  const pattern = opener.word === "docs" ? DOTTED_NAME : WORD;
  const nameStart = pattern.lastIndex = skipSpace(text, opener.head.end);
  const nameEnd = pattern.test(text) ? pattern.lastIndex : nameStart;
  const whole = cutter.cut(opener.start, closer.end);
  const bodySource = cutter.cut(opener.end, closer.start);
  return {
    path: whole.path,
    text: whole.text,
    line: whole.line,
    column: whole.column,
    start: opener.start,
    end: closer.end,
    tag: opener.word,
    name: text.slice(nameStart, nameEnd),
    header: text.slice(nameEnd, opener.close).trim(),
    body: bodySource.text,
    bodySource,
  };
}
