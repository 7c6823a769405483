import { SluiceError } from "../../errors/mod.ts";
import {
  Dict,
  Float,
  isInt,
  PySet,
  toRepr,
  toStr,
  Tuple,
  type Value,
  valueError,
} from "../../python/mod.ts";
import { literalValue } from "../analysis/literal_value.ts";
import { parseTemplate } from "../syntax/parse_template.ts";
import { walk } from "../syntax/walk.ts";
import type { RenderState } from "./scope.ts";

interface Conversion {
  /** What the result must be, for the filters that insist. */
  wanted?: { name: string; accepts(value: Value): boolean };
  evaluates: boolean;
}

/** The filters that say how a native render's only output is to be read. */
export const CONVERSIONS: ReadonlyMap<string, Conversion> = new Map<string, Conversion>([
  ["as_text", { evaluates: false }],
  ["as_native", { evaluates: true }],
  ["as_bool", {
    evaluates: true,
    wanted: { name: "True or False", accepts: (value) => typeof value === "boolean" },
  }],
  ["as_number", {
    evaluates: true,
    wanted: { name: "a number", accepts: (value) => isInt(value) || value instanceof Float },
  }],
]);

const VALUES_KEPT = 4096;

/** Collects the output of a native render: one value stays a value, several become text. */
export class NativeOutput {
  #values: Value[] = [];
  /** The text of the values that are no longer kept one by one. */
  #earlier: string | undefined;
  #marks: Map<string, Conversion> | undefined;
  #conversion: Conversion | undefined;

  constructor(private readonly state: RenderState) {}

  /** Applies `as_bool` or one of its kin: the value becomes text, and is read if it is output. */
  mark(value: Value, filter: string): string {
    const text = toStr(value);
    (this.#marks ??= new Map()).set(text, CONVERSIONS.get(filter)!);
    return text;
  }

  write(value: Value): void {
    if (this.#values.push(value) < VALUES_KEPT) return;
    this.#earlier = this.#text();
    this.#values = [];
  }

  writeMarked(value: Value): void {
    if (typeof value === "string") this.#conversion = this.#marks?.get(value);
    this.write(value);
  }

  /** Jinja writes an expression that it can work out beforehand into the template as text. */
  writeConstant(value: Value): void {
    this.write(isPlain(value) ? toStr(value) : value);
  }

  #text(): string {
    const parts = this.#values.map(toStr);
    const earlier = this.#earlier ?? "";
    this.state.checkSize(parts.reduce((size, part) => size + part.length, earlier.length));
    return earlier + parts.join("");
  }

  finish(): Value {
    if (this.#values.length !== 1 || this.#earlier !== undefined) return this.#text();
    const [only] = this.#values;
    if (typeof only !== "string" || !this.#conversion?.evaluates) return only;
    const read = readPythonLiteral(only);
    const value = read === undefined ? only : read;
    const { wanted } = this.#conversion;
    if (!wanted || wanted.accepts(value)) return value;
    throw valueError(`Cannot read ${toRepr(only)} as ${wanted.name}`);
  }
}

function isPlain(value: Value): boolean {
  if (Array.isArray(value)) return value.every(isPlain);
  if (value instanceof Tuple) return value.items.every(isPlain);
  if (value instanceof Dict) return Array.from(value.values()).every(isPlain);
  return typeof value !== "object" || value === null || value instanceof Float;
}

const FLOAT_THAT_JINJA_LACKS = /^[-+]?(?:\d+\.|\.\d+|0\d+\.\d+)(?:e[-+]?\d+)?$/i;

/** Python's `ast.literal_eval`, or `undefined` for text that is no literal. */
function readPythonLiteral(written: string): Value | undefined {
  const text = written.trim();
  if (FLOAT_THAT_JINJA_LACKS.test(text)) return new Float(Number(text));
  const value = readExpression(text);
  if (value !== undefined || !text.startsWith("{") || !text.endsWith("}")) return value;
  const members = readExpression(`[${text.slice(1, -1)}]`);
  return Array.isArray(members) ? new PySet(members) : undefined;
}

function readExpression(expression: string): Value | undefined {
  const text = `{{ ${expression} }}`;
  try {
    const ast = parseTemplate({ path: "", text });
    let isPython = ast.body.length === 1;
    walk(ast, (node) => {
      // Python knows True, False and None only with a capital.
      if (node.kind === "literal" && /^\(*[tfn]/.test(text.slice(node.start))) isPython = false;
    });
    return isPython && ast.body[0].kind === "output" ? literalValue(ast.body[0].value) : undefined;
  } catch (error) {
    if (error instanceof SluiceError) return undefined;
    throw error;
  }
}
