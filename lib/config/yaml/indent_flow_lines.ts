/** YAML text in which some lines were moved to the right. */
export interface IndentedText {
  text: string;
  /** Where a quote or bracket that is never closed opens, in the original text. */
  unclosed?: number;
}

const SPACE_OR_PROPERTY = /[ \t]+|[&!]\S*/y;
const ENTRY_MARK = /[-?:](?=\s|$)/y;
const PLAIN_END = /:(?=\s|$)|[ \t]#|\n|$/g;
const QUOTED = /'[^']*(?:''[^']*)*'|"[^"\\]*(?:\\[^][^"\\]*)*"/y;
const FLOW_PLAIN = /(?:[^\s,[\]{}:]|:(?![\s,[\]{}])|\s+(?=[^\s#]))+/y;
const REST_OF_LINE = /.*/y;

/**
 * PyYAML lets quoted text, `[...]` and `{...}` continue at any indentation, and many projects rely
 * on it, while js-yaml follows the specification. Indenting those lines changes no value.
 */
export function indentFlowLines(text: string): IndentedText {
  let result = "";
  let copied = 0;
  /** The column of the key or dash that owns the next value. */
  let parent = -1;
  let lineStart = 0;
  let at = 0;
  while (at < text.length) {
    const start = at;
    const char = text[at];
    if (char === "\n") lineStart = ++at;
    else if (char === "#") at = endOf(REST_OF_LINE, text, at);
    else if ((at = endOf(SPACE_OR_PROPERTY, text, start)) > start) continue;
    else if ((at = endOf(ENTRY_MARK, text, start)) > start) parent = start - lineStart;
    else if (at === lineStart && /^---\s/.test(text.slice(at, at + 4))) at += 3;
    else if (char === "|" || char === ">") at = endOfIndented(text, at, parent);
    else {
      const isFlow = "'\"[{".includes(char);
      at = isFlow ? endOfFlow(text, start) : endOfPlain(text, start);
      if (at === -1) return { text: result + text.slice(copied), unclosed: start };
      if (isFlow) {
        const indent = `\n${" ".repeat(parent + 1)}`;
        result += text.slice(copied, start) + text.slice(start, at).replaceAll("\n", indent);
        copied = at;
      }
      const colon = endOf(/[ \t]*:/y, text, at);
      if (colon > at) [parent, at] = [start - lineStart, colon];
      else if (!isFlow) at = endOfIndented(text, at, parent);
    }
  }
  return { text: result + text.slice(copied) };
}

/** Returns where a match at `at` ends, which is `at` when there is none. */
function endOf(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

function endOfPlain(text: string, at: number): number {
  PLAIN_END.lastIndex = at + 1;
  return PLAIN_END.exec(text)?.index ?? text.length;
}

/** Skips the rest of the line, and the following ones that are blank or right of `parent`. */
function endOfIndented(text: string, at: number, parent: number): number {
  let end = endOf(/[^\n]*/y, text, at);
  while (end < text.length) {
    const content = endOf(/ */y, text, end + 1);
    if (text[content] !== "\n" && content - end - 1 <= parent) break;
    end = endOf(/[^\n]*/y, text, content);
  }
  return end;
}

/** Returns the end of the quoted text or bracketed collection at `start`, or -1. */
function endOfFlow(text: string, start: number): number {
  let depth = 0;
  let at = start;
  do {
    const char = text[at];
    if (char === undefined) return -1;
    if (char === "'" || char === '"') {
      const end = endOf(QUOTED, text, at);
      if (end === at) return -1;
      at = end;
    } else if (char === "#") at = endOf(REST_OF_LINE, text, at);
    else if (/[\s,:[\]{}]/.test(char)) {
      depth += "[{".includes(char) ? 1 : "]}".includes(char) ? -1 : 0;
      at++;
    } else at = endOf(char === "&" || char === "!" ? /[^\s,[\]{}]+/y : FLOW_PLAIN, text, at);
  } while (depth > 0);
  return at;
}
