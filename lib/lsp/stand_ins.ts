import type { FileTree } from "../files/mod.ts";

/** A file that holds these, or that is not code, defines things that a blank in its place lacks. */
const DEFINITIONS = /\{%[-+]?\s*(macro|snapshot|test|data_test|materialization|docs)\b/;
const SETTINGS = /(^|\/)(dbt_project|profiles)\.yml$/;
const BLANK_PYTHON = "def model(dbt, session):\n    return None";
/** Any column may be among its own, so nothing that reads it is blamed. */
const BLANK_SQL = "select * from unparsed";

/**
 * What the parser is given in place of broken files, so that it can get on to the rest: first a
 * file's last text that parsed, and failing that a blank.
 */
export class StandIns {
  readonly texts = new Map<string, string>();
  readonly blanks = new Set<string>();
  /** The blanks for files that others depend on. Any further error may be only their doing. */
  readonly gaps = new Set<string>();

  /** `last` is the latest parse that succeeded. */
  constructor(
    private readonly current: FileTree,
    private readonly last?: { tree: FileTree; blanks: ReadonlySet<string> },
  ) {}

  /** Replaces one more file, and tells whether there was anything left to try. */
  replace(path: string): boolean {
    const text = /^(\.\.|\/|[A-Za-z]:)/.test(path) ? undefined : readable(this.current, path);
    if (text === undefined || this.blanks.has(path)) return false;
    const isUntried = !this.texts.has(path) && !this.last?.blanks.has(path);
    const earlier = this.last && isUntried ? readable(this.last.tree, path) : undefined;
    if (earlier !== undefined && earlier !== text) return Boolean(this.texts.set(path, earlier));
    if (SETTINGS.test(path)) return false;
    const isModel = /\.(sql|py)$/i.test(path) && !DEFINITIONS.test(text);
    const blank = /\.py$/i.test(path) ? BLANK_PYTHON : BLANK_SQL;
    this.texts.set(path, isModel ? blank : "");
    this.blanks.add(path);
    if (!isModel) this.gaps.add(path);
    return true;
  }
}

/** A file that is too large or not text counts as empty, since that is the error it was given. */
export function readable(tree: FileTree, path: string): string | undefined {
  try {
    return tree.readExact(path);
  } catch {
    return "";
  }
}
