import {
  compare,
  Dict,
  Float,
  floatRepr,
  isTagged,
  PyObject,
  PySet,
  toData,
  Tuple,
  type Value,
} from "../../python/mod.ts";
import { type Cursor, writeText } from "./write_scalar.ts";

/** How to lay YAML out. */
export interface DumpOptions {
  sortKeys?: boolean;
  /** Indent a list below its key, as in package-lock.yml. */
  indentLists?: boolean;
}

/** What precedes a node on its line. */
type Lead = "nothing" | "key" | "mark";

const NOT_FINITE: Record<string, string> = { inf: ".inf", "-inf": "-.inf", nan: ".nan" };
/** PyYAML writes a longer key after "? ". Its bound of 128 counts the tag "!!str" too. */
const LONGEST_KEY = 122;

/** Writes a value as PyYAML's `safe_dump` does. `undefined` means that YAML cannot say it. */
export function dumpYaml(value: Value, options: DumpOptions = {}): string | undefined {
  const writer = new Writer(options);
  return writer.survey(value) ? writer.document(value) : undefined;
}

class Writer {
  readonly #seen = new Set<Value>();
  readonly #anchors = new Map<Value, string>();
  readonly #written = new Set<Value>();
  #text = "";
  #column = 0;
  #atLineStart = true;

  constructor(private readonly options: DumpOptions) {}

  /** Names the collections that occur twice, and tells whether all values can be written. */
  survey(value: Value): boolean {
    const children = itemsOf(value) ?? this.#pairsOf(value)?.flat();
    if (!children) return typeof value === "string" || literal(value) !== undefined;
    if (!this.#seen.has(value)) {
      if (children.length > 0 || !(value instanceof Tuple)) this.#seen.add(value);
      return children.every((child) => this.survey(child));
    }
    if (!this.#anchors.has(value)) {
      this.#anchors.set(value, `id${String(this.#anchors.size + 1).padStart(3, "0")}`);
    }
    return true;
  }

  document(value: Value): string {
    this.#node(value, -2, "nothing");
    const isOpenEnded = !this.#seen.has(value) && !/^['"[]/.test(this.#text);
    return `${this.#text}\n${isOpenEnded ? "...\n" : ""}`;
  }

  /** `parent` is the indentation of the collection that holds the value. */
  #node(value: Value, parent: number, lead: Lead): void {
    const items = itemsOf(value);
    const pairs = this.#pairsOf(value);
    if (!items && !pairs) return this.#scalar(value, Math.max(2, parent + 2), false);
    const anchor = this.#anchors.get(value);
    if (anchor && this.#written.has(value)) return this.#word(`*${anchor}`);
    this.#written.add(value);
    if (anchor) this.#word(`&${anchor}`);
    if (value instanceof PySet) this.#word("!!set");
    if ((items ?? pairs)?.length === 0) return this.#word(items ? "[]" : "{}");

    const flush = items && lead === "key" && !this.options.indentLists;
    const indent = flush ? parent : parent + 2;
    const sharesLine = lead !== "key" && !anchor && !(value instanceof PySet);
    items?.forEach((item, at) => {
      if (at > 0 || !sharesLine) this.#newLine(indent);
      this.#word("-");
      this.#node(item, indent, "mark");
    });
    pairs?.forEach(([key, item], at) => {
      if (at > 0 || !sharesLine) this.#newLine(indent);
      this.#pair(key, item, indent);
    });
  }

  #pair(key: Value, item: Value, indent: number): void {
    const isSimple = typeof key === "string"
      ? key !== "" && key.length <= LONGEST_KEY && !/[\n\x85\u2028\u2029]/.test(key)
      : !(key instanceof Tuple);
    if (isSimple) this.#scalar(key, indent + 2, true);
    else {
      this.#word("?");
      this.#node(key, indent, "mark");
      this.#newLine(indent);
    }
    this.#append(":");
    this.#node(item, indent, isSimple ? "key" : "mark");
  }

  #scalar(value: Value, indent: number, isKey: boolean): void {
    this.#word("");
    const cursor: Cursor = { column: this.#column, indent, isKey };
    this.#append(typeof value === "string" ? writeText(value, cursor) : literal(value) ?? "");
  }

  #pairsOf(value: Value): [Value, Value][] | undefined {
    const pairs = value instanceof PySet
      ? Array.from(value.iterate(), (key): [Value, Value] => [key, null])
      : value instanceof Dict
      ? [...value.entries()]
      : undefined;
    const sortable = this.options.sortKeys && new Set(pairs?.map(([key]) => typeof key)).size === 1;
    return sortable ? pairs?.sort(([a], [b]) => compare(a, b)) : pairs;
  }

  #word(word: string): void {
    this.#append(this.#atLineStart ? word : ` ${word}`);
  }

  #newLine(indent: number): void {
    this.#append(`\n${" ".repeat(indent)}`);
    this.#atLineStart = true;
  }

  #append(text: string): void {
    const lineEnd = text.lastIndexOf("\n");
    this.#column = lineEnd === -1 ? this.#column + text.length : text.length - lineEnd - 1;
    this.#text += text;
    this.#atLineStart = false;
  }
}

function itemsOf(value: Value): readonly Value[] | undefined {
  return value instanceof Tuple ? value.items : Array.isArray(value) ? value : undefined;
}

/** Returns the spelling of a scalar other than text. */
function literal(value: Value): string | undefined {
  if (value instanceof Float) {
    const text = floatRepr(value.value);
    return NOT_FINITE[text] ?? text.replace(/^(-?\d+)e/, "$1.0e");
  }
  if (!(value instanceof PyObject)) return String(value);
  const data = toData(value);
  if (!isTagged(data) || data.$py !== "date" && data.$py !== "datetime") return undefined;
  return data.value.replace("T", " ");
}
