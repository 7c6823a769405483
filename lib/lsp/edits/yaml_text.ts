import { type KeyPath, parseYaml } from "../../config/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import { sameData } from "../../graph/mod.ts";
import { type Data, type DataRecord, isRecord } from "../../python/mod.ts";
import type { Span } from "../template_spans.ts";

/** New text for a stretch of a file. */
export interface Splice extends Span {
  text: string;
}

export function dataAt(data: Data | undefined, keys: KeyPath): Data | undefined {
  return keys.reduce((it, key) => (it as Record<string, Data> | undefined)?.[key], data);
}

/**
 * Returns the change that adds `items` to the list under `key` in the mapping at `keys`, and leaves
 * every other character alone. It gives none where that would change more, as through an anchor.
 */
export function appendToList(
  text: string,
  keys: KeyPath,
  key: string,
  items: DataRecord[],
): Splice | undefined {
  const read = (text: string) => parseYaml({ path: "", text });
  const { data, placeOf } = read(text);
  const owner = dataAt(data, keys);
  if (!isRecord(owner)) return undefined;
  const yaml = new YamlText(text);
  const at = (part: "key" | "value", ...below: KeyPath): number => {
    const { line = 1, column = 1 } = placeOf([...keys, ...below], part);
    return yaml.offsetOf(line, column);
  };
  const old = owner[key];
  const first = at("key", Object.keys(owner)[0]);
  const splice = Array.isArray(old) && old.length > 0
    ? yaml.afterItems(at("value", key), items)
    : key in owner
    ? yaml.intoEmpty(at("key", key), items)
    : yaml.withKey(keys.length > 0 ? at("value") : first, first, key, items);

  // A copy through JSON shares nothing, so an alias of the list shows as a difference.
  const wanted = JSON.parse(JSON.stringify(data));
  (dataAt(wanted, keys) as DataRecord)[key] = [...Array.isArray(old) ? old : [], ...items];
  try {
    const changed = read(text.slice(0, splice.start) + splice.text + text.slice(splice.end));
    return sameData(changed.data, wanted) && changed.duplicates.length === 0 ? splice : undefined;
  } catch (thrown) {
    if (thrown instanceof SluiceError) return undefined;
    throw thrown;
  }
}

/** Writes a list of mappings, whose dashes stand at `indent`. Each line starts with its line end. */
export function blockList(
  items: readonly DataRecord[],
  indent: number,
  eol = "\n",
  step = 2,
): string {
  return items.flatMap((item) =>
    Object.entries(item).map(([key, value], at) => {
      const lead = `${eol}${" ".repeat(indent)}${at === 0 ? "- " : "  "}${key}:`;
      return Array.isArray(value)
        ? lead + blockList(value as DataRecord[], indent + 2 + step, eol, step)
        : `${lead} ${scalar(value)}`;
    })
  ).join("");
}

function flow(value: Data): string {
  if (Array.isArray(value)) return `[${value.map(flow).join(", ")}]`;
  if (!isRecord(value)) return scalar(value);
  return `{${Object.entries(value).map(([key, it]) => `${key}: ${flow(it)}`).join(", ")}}`;
}

function scalar(value: Data): string {
  const isPlain = typeof value === "string" && /^[A-Za-z_]\w*$/.test(value) &&
    !/^(yes|no|on|off|true|false|null)$/i.test(value);
  return isPlain ? value : JSON.stringify(value);
}

/** Finds where things end in YAML text, by indentation and brackets. */
class YamlText {
  readonly #eol: string;
  /** How much further than its key the file indents a list. */
  readonly #step: number;

  constructor(private readonly text: string) {
    this.#eol = text.includes("\r\n") ? "\r\n" : "\n";
    this.#step = /^\w+:.*\s*?\n(?:\s*#.*\s*?\n)*( *)-/m.exec(text)?.[1].length ?? 2;
  }

  offsetOf(line: number, column: number): number {
    return this.text.split("\n", line - 1).reduce(
      (sum, { length }) => sum + length + 1,
      column - 1,
    );
  }

  afterItems(list: number, items: DataRecord[]): Splice {
    if (this.text[list] === "[") return this.#intoBrackets(list, items.map(flow).join(", "));
    const indent = this.#columnOf(list);
    const end = this.#endOfBlock(
      list,
      (line) => line.search(/\S/) > indent || /^- |^-$/.test(line.slice(indent)),
    );
    return { start: end, end, text: blockList(items, indent, this.#eol, this.#step) };
  }

  /** Fills a key that has no value, or `[]`. A comment after it stays on its line. */
  intoEmpty(key: number, items: DataRecord[]): Splice {
    const [whole, head, empty, rest] = /^([^:]*:)( *(?:\[ *\]|null|~)?)(.*)/.exec(
      this.text.slice(key),
    )!;
    const start = key + head.length;
    if (/^\s*[,}]/.test(rest)) return { start, end: start + empty.length, text: ` ${flow(items)}` };
    const list = blockList(items, this.#columnOf(key) + this.#step, this.#eol, this.#step);
    return { start, end: key + whole.length, text: (empty.trim() ? rest : empty + rest) + list };
  }

  withKey(mapping: number, firstKey: number, key: string, items: DataRecord[]): Splice {
    if (this.text[mapping] === "{") return this.#intoBrackets(mapping, `${key}: ${flow(items)}`);
    const indent = this.#columnOf(firstKey);
    const end = this.#endOfBlock(firstKey, (line) => line.search(/\S/) >= indent);
    const list = blockList(items, indent + this.#step, this.#eol, this.#step);
    return { start: end, end, text: `${this.#eol}${" ".repeat(indent)}${key}:${list}` };
  }

  /** Adds to a list or a mapping in brackets, right after the last thing in it. */
  #intoBrackets(open: number, added: string): Splice {
    let [depth, end] = [0, open];
    for (
      const { 0: piece, index } of this.text.slice(open).matchAll(
        /"(?:\\.|[^"\\])*"|(?<!\w)'[^']*'|(?<=\s)#.*|\S/g,
      )
    ) {
      depth += "[{".includes(piece) ? 1 : "]}".includes(piece) ? -1 : 0;
      if (depth === 0) break;
      if (piece[0] !== "#" && piece !== ",") end = open + index + piece.length;
    }
    return { start: end, end, text: `, ${added}` };
  }

  /** Returns the end of the last line that `belongs`. Comments that lead into what follows do not. */
  #endOfBlock(start: number, belongs: (line: string) => boolean): number {
    let end = start;
    for (const { 0: line, index } of this.text.slice(start).matchAll(/.*\S.*/g)) {
      if (index === 0 || belongs(line)) end = start + index + line.length;
      else if (!/^\s*#/.test(line)) break;
    }
    return end;
  }

  #columnOf(offset: number): number {
    return offset - this.text.lastIndexOf("\n", offset - 1) - 1;
  }
}
