import { SluiceError } from "../../errors/mod.ts";
import { compileTemplate } from "../../jinja/mod.ts";
import { GRAINS } from "../../manifest/mod.ts";
import {
  defineFunction,
  expectString,
  functionTable,
  isTruthy,
  PyObject,
  toList,
  type Value,
} from "../../python/mod.ts";

/** A call such as `Dimension('customer__region')`, in a filter, a group-by or an order. */
export interface ItemCall {
  /** A name written without a call is `any`. */
  kind: "Dimension" | "TimeDimension" | "Entity" | "Metric" | "any";
  /** As written, which may be `entity__name__grain`. */
  name: string;
  entityPath: string[];
  grain?: string;
  datePart?: string;
  /** The entities that a metric is computed for. */
  groupBy: string[];
  descending?: boolean;
}

/** Stands for a call in rendered text. No SQL holds this character. */
const MARK = "\0";

const MODIFIERS: Record<string, (value: Value) => Partial<ItemCall>> = {
  grain: (value) => ({ grain: expectString(value, "a grain").toLowerCase() }),
  date_part: (value) => ({ datePart: expectString(value, "a date part").toLowerCase() }),
  descending: (value) => ({ descending: isTruthy(value) }),
};

class Item extends PyObject {
  readonly typeName: string;

  constructor(private readonly item: ItemCall, private readonly printed: ItemCall[]) {
    super();
    this.typeName = item.kind;
  }

  override getAttr(name: string): Value | undefined {
    const isTimed = this.item.kind.endsWith("Dimension");
    if (!Object.hasOwn(MODIFIERS, name) || (name !== "descending" && !isTimed)) return undefined;
    return defineFunction(name, ["value"], (value: Value) => this.with(name, value));
  }

  with(modifier: string, value: Value = null): Item {
    if (value === null) return this;
    return new Item({ ...this.item, ...MODIFIERS[modifier](value) }, this.printed);
  }

  override toStr(): string {
    return `${MARK}${this.printed.push(this.item) - 1}${MARK}`;
  }
}

/** Splits a filter into its SQL and the calls between. The caller adds the place to an error. */
export function parseFilter(text: string): (string | ItemCall)[] {
  const printed: ItemCall[] = [];
  const names = (list: Value = null) =>
    list === null ? [] : toList(list).map((name) => expectString(name, "a name").toLowerCase());
  const item = (kind: ItemCall["kind"], name: Value, path?: Value, groupBy?: Value) =>
    new Item({
      kind,
      name: expectString(name, `the name in ${kind}()`).toLowerCase(),
      entityPath: names(path),
      groupBy: names(groupBy),
    }, printed);
  const functions = functionTable({
    "Dimension(name, entity_path?)": (name, path) => item("Dimension", name, path),
    "Entity(entity_name, entity_path?)": (name, path) => item("Entity", name, path),
    "Metric(metric_name, group_by?)": (name, groupBy) => item("Metric", name, null, groupBy),
    "TimeDimension(time_dimension_name, time_granularity_name?, entity_path?, descending?, date_part_name?)":
      (name, grain, path, descending, part) =>
        item("TimeDimension", name, path)
          .with("grain", grain).with("descending", descending).with("date_part", part),
  });
  const scope = {
    lookup: (name: string) => Object.hasOwn(functions, name) ? functions[name] : undefined,
  };
  try {
    const rendered = compileTemplate({ path: "filter", text: text.replaceAll(MARK, "") }).render(
      scope,
    );
    return rendered.split(MARK).map((part, at) => at % 2 === 0 ? part : printed[Number(part)]);
  } catch (error) {
    if (!(error instanceof SluiceError)) throw error;
    throw new SluiceError("Compilation", `Cannot read ${JSON.stringify(text)}: ${error.message}`, {
      hint: error.report.hint ?? "It may call Dimension(), TimeDimension(), Entity() and Metric().",
    });
  }
}

/** Parses one call written without braces, as in a saved query's `group_by`. */
export function parseItem(text: string): ItemCall {
  const [before, item, after, ...more] = parseFilter(`{{ ${text} }}`);
  if (before === "" && typeof item === "object" && after === "" && more.length === 0) return item;
  throw new SluiceError("Compilation", `Cannot read "${text}" as one item`, {
    hint: "Write it as in Dimension('customer__region') or TimeDimension('metric_time', 'day').",
  });
}

/** Splits `entity__name__grain` into its parts. */
export function splitName(
  written: string,
  customGrains: readonly string[],
): { links: string[]; name: string; grain?: string } {
  const links = written.split("__");
  const endsInGrain = links.length > 1 && [...GRAINS, ...customGrains].includes(links.at(-1)!);
  const grain = endsInGrain ? links.pop() : undefined;
  return { name: links.pop()!, links, grain };
}
