/** A call in a template whose parenthesis is still open at the cursor. */
export interface OpenCall {
  name: string;
  /** What stands before the dot, as in `dbt_utils.star`. */
  owner?: string;
  /** The text of each argument before the one at the cursor. */
  before: string[];
  /** The name of the argument at the cursor, if it has one. */
  keyword?: string;
  /** The cursor is in a list or a dict within the argument. */
  isNested: boolean;
}

/** What has been typed of an expression. */
export interface Typed {
  call?: OpenCall;
  /** The cursor is in a string, of which this much has been typed. */
  string?: string;
}

/** In YAML and in hooks, the quotes may be escaped. */
const PIECE = /\\?(['"])((?:(?!\1)[^])*)(\1)?|[()[\]{},]/g;
const CALLEE = /(?:(\w+)\.)?(\w+)\s*$/;
const LONGEST_NAME = 200;

/** Reads a template's expression up to the cursor. */
export function typedIn(code: string): Typed {
  const open: { callee: RegExpExecArray | null; starts: number[] }[] = [];
  let string: string | undefined;
  for (const { 0: piece, 1: quote, 2: inside, 3: closed, index } of code.matchAll(PIECE)) {
    if (quote) string = closed ? undefined : inside;
    else if (piece === ",") open.at(-1)?.starts.push(index + 1);
    else if (")]}".includes(piece)) open.pop();
    else {
      const ahead = code.slice(Math.max(0, index - LONGEST_NAME), index);
      open.push({ callee: piece === "(" ? CALLEE.exec(ahead) : null, starts: [index + 1] });
    }
  }
  const frame = open.findLast(({ callee }) => callee);
  if (!frame) return { string };
  const { starts, callee } = frame;
  const before = starts.slice(1).map((next, at) => code.slice(starts[at], next - 1).trim());
  const keyword = keywordOf(code.slice(starts.at(-1)));
  const call = {
    owner: callee![1],
    name: callee![2],
    before,
    keyword,
    isNested: frame !== open.at(-1),
  };
  return { call, string };
}

/** Returns the `name` of an argument `name=value`. */
export function keywordOf(argument: string): string | undefined {
  return /^\s*(\w+)\s*=(?!=)/.exec(argument)?.[1];
}
