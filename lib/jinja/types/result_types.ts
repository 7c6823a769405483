import type { BinaryOperator, FilterCall } from "../syntax/ast.ts";
import {
  afterTest,
  ANY,
  BOOL,
  combine,
  FLOAT,
  INT,
  itemType,
  oneOf,
  STR,
  type Type,
  typeOf,
} from "./type.ts";

/** Gives a result's type from those of the input and the arguments. */
type Rule = (input: Type, args: Type[], call?: FilterCall) => Type;

function table(rows: [names: string, rule: Type | Rule][]): ReadonlyMap<string, Rule> {
  return new Map(rows.flatMap(([names, rule]) =>
    names.split(/\s+/).map((name): [string, Rule] => [
      name,
      typeof rule === "function" ? rule : () => rule,
    ])
  ));
}

/** Returns `List[item]`. */
export function listType(item: Type): Type {
  return typeOf("List", item);
}

function isNumber({ name }: Type): boolean {
  return name === "int" || name === "float";
}

function mapped(input: Type, _args: Type[], call?: FilterCall): Type {
  const name = call?.args[0];
  if (name?.kind !== "literal" || call!.args.length > 1) return listType(ANY);
  return listType(FILTER_RULES.get(String(name.value))?.(itemType(input), []) ?? ANY);
}

const FILTER_RULES: ReadonlyMap<string, Rule> = table([
  [
    `capitalize center e escape filesizeformat forceescape format indent join lower pprint replace
    safe string striptags title tojson trim truncate upper urlencode urlize wordwrap xmlattr`,
    STR,
  ],
  ["count length wordcount", INT],
  ["is_list", BOOL],
  ["int", (_, args) => combine("Either", [INT, ...args])],
  ["float", (_, args) => combine("Either", [FLOAT, ...args])],
  ["abs", (input) => isNumber(input) ? input : ANY],
  ["round", (input, args) => isNumber(input) && args.length < 2 ? input : ANY],
  ["sum", (input, args) => args.length === 0 && isNumber(itemType(input)) ? itemType(input) : ANY],
  ["list sort unique", (input) => listType(itemType(input))],
  ["reverse", (input) => input.name === "str" || input.name === "List" ? input : ANY],
  ["select reject selectattr rejectattr", (input) => listType(afterTest(itemType(input)))],
  ["first last min max random", (input) => oneOf(itemType(input))],
  ["batch slice", (input) => listType(listType(oneOf(itemType(input))))],
  ["items dictsort groupby", listType(listType(ANY))],
  ["map", mapped],
  ["default d", (input, [fallback = STR]) => combine("Either", [afterTest(input), fallback])],
]);

const METHOD_RULES: Partial<Record<Type["name"], ReadonlyMap<string, Rule>>> = {
  str: table([
    [
      `capitalize casefold center format join ljust lower lstrip removeprefix removesuffix replace
      rjust rstrip strip swapcase title upper zfill`,
      STR,
    ],
    ["split rsplit splitlines partition rpartition", listType(STR)],
    ["count find index rfind rindex", INT],
    ["startswith endswith isalnum isalpha isdigit islower isnumeric isspace isupper", BOOL],
  ]),
  List: table([
    ["count index", INT],
    ["copy", (list) => list],
    ["pop", (list) => oneOf(itemType(list))],
  ]),
  Dict: table([
    ["keys", ({ parameters }) => listType(parameters[0])],
    ["values", ({ parameters }) => listType(parameters[1])],
    ["items", listType(listType(ANY))],
    ["copy", (dict) => dict],
  ]),
};

/** The methods after which a list or dict may hold other types than before. */
export const MUTATING_METHODS: ReadonlySet<string> = new Set(
  ["append", "clear", "extend", "insert", "pop", "popitem", "remove", "setdefault", "update"],
);

/** Returns the type of what a filter gives. */
export function filterResult(call: FilterCall, input: Type, args: Type[]): Type {
  return FILTER_RULES.get(call.name)?.(input, args, call) ?? ANY;
}

/** Returns the type of what a method gives. */
export function methodResult(object: Type, name: string): Type {
  return METHOD_RULES[object.name]?.get(name)?.(object, []) ?? ANY;
}

/** Returns the type of what an arithmetic operator gives. */
export function operatorResult(operator: BinaryOperator, left: Type, right: Type): Type {
  if (isNumber(left) && isNumber(right)) {
    if (operator === "/" || left.name === "float" || right.name === "float") return FLOAT;
    return operator === "**" ? combine("Either", [INT, FLOAT]) : INT;
  }
  if (left.name === "str") {
    return operator === "+" || operator === "*" || operator === "%" ? STR : ANY;
  }
  if (left.name !== "List") return ANY;
  if (operator === "*") return left;
  return operator === "+" ? listType(combine("Mixed", [itemType(left), itemType(right)])) : ANY;
}
