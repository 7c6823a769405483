import {
  equals,
  type Kwargs,
  type Method,
  methodTable,
  PyObject,
  Tuple,
  Undefined,
  type Value,
  valueError,
} from "../../python/mod.ts";
import { bounded } from "../builtins/items.ts";

type Recursion = (items: Value, depth: number) => Value;

const ATTRIBUTES: ReadonlyMap<string, (loop: Loop) => Value> = new Map(
  Object.entries<(loop: Loop) => Value>({
    index: (loop) => loop.index + 1,
    index0: (loop) => loop.index,
    revindex: (loop) => loop.length() - loop.index,
    revindex0: (loop) => loop.length() - loop.index - 1,
    first: (loop) => loop.index === 0,
    last: (loop) => loop.peek() === undefined,
    length: (loop) => loop.length(),
    depth: (loop) => loop.depth + 1,
    depth0: (loop) => loop.depth,
    previtem: (loop) => loop.neighbour(loop.previous, "previous"),
    nextitem: (loop) => loop.neighbour(loop.peek(), "next"),
  }),
);

const METHODS = methodTable<Loop>({
  "cycle(*values)": (loop, values: Value[]) => {
    if (values.length === 0) throw valueError("loop.cycle() needs at least one value");
    return values[loop.index % values.length];
  },
  "changed(*values)": (loop, values: Value[]) => {
    const { lastSeen } = loop;
    loop.lastSeen = new Tuple(values);
    return !equals(lastSeen, loop.lastSeen);
  },
});

/** The `loop` variable. It reads ahead only as far as the template asks. */
export class Loop extends PyObject {
  readonly typeName = "LoopContext";
  index = -1;
  item: Value | undefined;
  previous: Value | undefined;
  lastSeen: Value = null;
  #iterator: Iterator<Value, undefined>;
  #ahead: Value | undefined;
  #length: number | undefined;

  constructor(
    private readonly items: Iterable<Value>,
    private readonly lenient: boolean,
    private readonly recurse?: Recursion,
    readonly depth = 0,
  ) {
    super();
    this.#iterator = items[Symbol.iterator]();
  }

  /** Moves to the next item, if there is one. */
  advance(): boolean {
    const next = this.peek();
    if (next === undefined) return false;
    this.#ahead = undefined;
    this.previous = this.item;
    this.item = next;
    this.index++;
    return true;
  }

  peek(): Value | undefined {
    if (this.#ahead === undefined) this.#ahead = this.#iterator.next().value;
    return this.#ahead;
  }

  neighbour(item: Value | undefined, which: string): Value {
    if (item !== undefined) return item;
    const message = `The loop has no ${which} item`;
    return new Undefined(which, { message, lenient: this.lenient });
  }

  override length(): number {
    if (this.#length !== undefined) return this.#length;
    if (Array.isArray(this.items)) return this.#length = this.items.length;
    const iterator = this.#iterator;
    const rest = Array.from(bounded({ [Symbol.iterator]: () => iterator }));
    this.#iterator = rest.values();
    return this.#length = this.index + (this.#ahead === undefined ? 1 : 2) + rest.length;
  }

  override getAttr(name: string): Value | undefined {
    return ATTRIBUTES.get(name)?.(this);
  }

  override findMethod(name: string): Method<never> | undefined {
    return METHODS.get(name);
  }

  override call(args: Value[], kwargs: Kwargs): Value {
    if (!this.recurse) {
      throw valueError("This loop cannot be called", 'End its "for" tag with "recursive".');
    }
    if (args.length !== 1 || kwargs.size > 0) throw valueError("loop() takes one argument");
    return this.recurse(args[0], this.depth + 1);
  }

  override toRepr(): string {
    return `<LoopContext ${this.index + 1}/${this.length()}>`;
  }
}
