import {
  checkSize,
  defineFunction,
  Dict,
  expectInt,
  functionTable,
  isTruthy,
  type Kwargs,
  type Method,
  methodTable,
  type Optional,
  pairsOf,
  PyObject,
  Range,
  Tuple,
  type Value,
  valueError,
} from "../../python/mod.ts";
import { limitError, type Limits } from "../limits.ts";

/** What `namespace()` returns: the one kind of object whose attributes `set` can change. */
export class NamespaceObject extends PyObject {
  readonly typeName = "Namespace";

  constructor(private readonly attributes: Dict) {
    super();
  }

  set(name: string, value: Value): void {
    this.attributes.set(name, value);
  }

  override getAttr(name: string): Value | undefined {
    // Jinja's sandbox hides every attribute that starts with an underscore.
    return name.startsWith("_") ? undefined : this.attributes.get(name);
  }

  override toRepr(): string {
    return `<Namespace ${this.attributes.toRepr()}>`;
  }
}

class Cycler extends PyObject {
  readonly typeName = "Cycler";
  position = 0;

  constructor(readonly items: Value[]) {
    super();
    if (items.length === 0) throw valueError("cycler() needs at least one value");
  }

  override getAttr(name: string): Value | undefined {
    if (name === "current") return this.items[this.position];
    if (name === "pos") return this.position;
    return name === "items" ? new Tuple(this.items) : undefined;
  }

  override findMethod(name: string): Method<never> | undefined {
    return CYCLER_METHODS.get(name);
  }
}

const CYCLER_METHODS = methodTable<Cycler>({
  "next()": (cycler) => {
    const { items, position } = cycler;
    cycler.position = (position + 1) % items.length;
    return items[position];
  },
  "reset()": (cycler) => {
    cycler.position = 0;
    return null;
  },
});

function toDict(args: Value[], kwargs: Kwargs): Dict {
  if (args.length > 1) throw valueError(`Expected at most 1 argument, but got ${args.length}`);
  return new Dict([...args.length > 0 ? pairsOf(args[0]) : [], ...kwargs]);
}

const FILLER_WORDS = "lorem ipsum dolor sit amet elit sed tempor labore magna enim minim veniam";

function fillerParagraph(fewest: number, most: number): string {
  const words = FILLER_WORDS.split(" ");
  const below = (bound: number) => Math.floor(Math.random() * bound);
  const length = Math.max(1, fewest + below(most - fewest));
  const text = Array.from({ length }, () => words[below(words.length)]).join(" ");
  return `${text[0].toUpperCase()}${text.slice(1)}.`;
}

const FUNCTIONS = functionTable({
  "dict(*args, **kwargs)": toDict,
  "namespace(*args, **kwargs)": (args: Value[], kwargs: Kwargs) =>
    new NamespaceObject(toDict(args, kwargs)),
  "cycler(*items)": (items: Value[]) => new Cycler(items),
  "joiner(sep?)": (separator: Value = ", ") => {
    let calls = 0;
    return defineFunction("joiner", [], () => calls++ === 0 ? "" : separator);
  },
  "lipsum(n?, html?, min?, max?)": (
    count: Value = 5,
    html: Value = true,
    min: Value = 20,
    max: Value = 100,
  ) => {
    const [length, fewest, most] = [count, min, max].map((size) => expectInt(size, "A size"));
    checkSize(length * Math.max(1, fewest, most), 1_000_000);
    const paragraphs = Array.from({ length }, () => fillerParagraph(fewest, most));
    if (!isTruthy(html)) return paragraphs.join("\n\n");
    return paragraphs.map((paragraph) => `<p>${paragraph}</p>`).join("\n");
  },
});

function rangeFunction(limit: number): Value {
  const parameters = ["start", "stop?", "step?"];
  return defineFunction("range", parameters, (first: Value, second: Optional, step: Value = 1) => {
    const [start, stop, stride] = (second === undefined ? [0, first, step] : [first, second, step])
      .map((bound) => expectInt(bound, "An argument of range()"));
    const range = new Range(start, stop, stride);
    if (range.length() <= limit) return range;
    throw limitError(
      "range_size",
      `This range has ${range.length()} items, and the limit is ${limit}`,
      "Generate the series in SQL",
    );
  });
}

/** Returns one of the functions that Jinja gives every template. */
export function lookUpGlobal(name: string, limits: Limits): Value | undefined {
  if (name === "range") return rangeFunction(limits.range_size);
  return Object.hasOwn(FUNCTIONS, name) ? FUNCTIONS[name] : undefined;
}
