import { type Data, type DataRecord, floatData, mappingData } from "../../python/mod.ts";
import { stringValue, type Token, tokenize } from "./python_tokens.ts";

/** A call on the `dbt` object, such as `dbt.ref("orders")` or `dbt.config.get("key")`. */
export interface DbtCall {
  /** What follows `dbt.` */
  name: string;
  args: Data[];
  keywords: DataRecord;
  offset: number;
}

export type Refuse = (offset: number, message: string) => never;

const CALLS = ["ref", "source", "config", "config.get", "config.meta_get"];
const CONSTANTS: ReadonlyMap<string, Data> = new Map([
  ["True", true],
  ["False", false],
  ["None", null],
]);

/** Finds the calls on `dbt`. Their arguments must be literals, because the code is never run. */
export function findDbtCalls(tokens: Token[], refuse: Refuse): DbtCall[] {
  const calls: DbtCall[] = [];
  for (const [at, token] of tokens.entries()) {
    if (token.kind === "string" && stringValue(token) === undefined) {
      for (const field of token.text.matchAll(/\{([^{}]*)\}/g)) {
        calls.push(...findDbtCalls(tokenize(field[1], token.offset + field.index + 1), refuse));
      }
    }
    if (token.text !== "dbt" || tokens[at - 1]?.text === ".") continue;
    const parts: string[] = [];
    let next = at + 1;
    for (; tokens[next]?.text === "."; next += 2) parts.push(tokens[next + 1]?.text);
    const name = parts.join(".");
    if (!CALLS.includes(name) || tokens[next]?.text !== "(") continue;
    const reader = new LiteralReader(
      tokens,
      next + 1,
      (offset) => refuse(offset, `The arguments of dbt.${name}() must be literals`),
    );
    calls.push({ name, ...reader.arguments(), offset: token.offset });
  }
  return calls;
}

class LiteralReader {
  constructor(
    private readonly tokens: Token[],
    private at: number,
    private readonly refuse: (offset: number) => never,
  ) {}

  arguments(): Pick<DbtCall, "args" | "keywords"> {
    const args: Data[] = [];
    const keywords: [string, Data][] = [];
    this.#items(")", () => {
      const name = this.#peek();
      if (name.kind !== "name" || this.tokens[this.at + 1]?.text !== "=") args.push(this.#value());
      else {
        this.at += 2;
        keywords.push([name.text, this.#value()]);
      }
    });
    return { args, keywords: Object.fromEntries(keywords) };
  }

  #value(): Data {
    const token = this.#peek();
    this.at++;
    if (token.kind === "string") {
      const text = stringValue(token) ?? this.refuse(token.offset);
      return this.#peek().kind === "string" ? text + this.#value() : text;
    }
    if (token.kind === "number") return this.#number(token, 1);
    if (token.text === "-") return this.#number(this.tokens[this.at++] ?? token, -1);
    if (token.text === "[") return this.#items("]", () => this.#value());
    if (token.text === "(") {
      const items = this.#items(")", () => this.#value());
      return items.length === 1 && this.tokens[this.at - 2].text !== "," ? items[0] : items;
    }
    if (token.text === "{") return mappingData(this.#items("}", () => this.#pair()));
    return CONSTANTS.has(token.text) ? CONSTANTS.get(token.text)! : this.refuse(token.offset);
  }

  #number({ text, offset }: Token, sign: number): Data {
    const value = sign * Number(text.replaceAll("_", ""));
    if (Number.isNaN(value)) this.refuse(offset);
    return /^[\d_]*[.eE]/.test(text) ? floatData(value) : value;
  }

  #pair(): [Data, Data] {
    const key = this.#value();
    if (!this.#take(":")) this.refuse(this.#peek().offset);
    return [key, this.#value()];
  }

  #items<Item>(closing: string, read: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.#take(closing)) {
      items.push(read());
      if (!this.#take(",") && this.#peek().text !== closing) this.refuse(this.#peek().offset);
    }
    return items;
  }

  #take(text: string): boolean {
    const found = this.#peek().text === text;
    if (found) this.at++;
    return found;
  }

  #peek(): Token {
    return this.tokens[this.at] ?? this.refuse(this.tokens.at(-1)!.offset);
  }
}
