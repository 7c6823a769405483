/**
 * The type of a value, as plain data. Two kinds are only ever inferred: a `Mixed` is all of its
 * parameters at once, like the items of `[1, "a"]`, and an `Either` is one of them, like a
 * variable that two branches set.
 */
export interface Type {
  name: TypeName;
  parameters: Type[];
}

/** The name of a type. */
export type TypeName = keyof typeof ARITIES | "Mixed" | "Either";

/** The types that annotations can name, and how many parameters each takes. */
export const ARITIES = {
  Any: 0,
  None: 0,
  str: 0,
  bool: 0,
  int: 0,
  float: 0,
  Relation: 0,
  Column: 0,
  List: 1,
  Optional: 1,
  Dict: 2,
} as const;

/** Builds a type, as in `typeOf("List", typeOf("Column"))`. */
export function typeOf(name: TypeName, ...parameters: Type[]): Type {
  return { name, parameters };
}

export const ANY: Type = typeOf("Any");
export const NONE: Type = typeOf("None");
export const STR: Type = typeOf("str");
export const BOOL: Type = typeOf("bool");
export const INT: Type = typeOf("int");
export const FLOAT: Type = typeOf("float");

/** Writes a type as an annotation would. */
export function formatType({ name, parameters }: Type): string {
  const parts = parameters.map(formatType);
  if (name === "Mixed" || name === "Either") return parts.join(" | ");
  return parts.length > 0 ? `${name}[${parts.join(", ")}]` : name;
}

/** Tells whether a value of type `actual` may be passed where `expected` is declared. */
export function fits(actual: Type, expected: Type): boolean {
  const { name, parameters } = actual;
  if (name === "Any" || expected.name === "Any") return true;
  if (name === "Mixed") return parameters.every((part) => fits(part, expected));
  if (name === "Either") return parameters.some((part) => fits(part, expected));
  if (name === "Optional") return fits(NONE, expected) && fits(parameters[0], expected);
  if (expected.name === "Optional") return name === "None" || fits(actual, expected.parameters[0]);
  if (name === "int" && expected.name === "float") return true;
  return name === expected.name &&
    parameters.every((part, index) => fits(part, expected.parameters[index]));
}

/** Inference gives up on a type that takes longer than this to write, which bounds its cost. */
const LONGEST_TYPE = 400;

/** Joins types into a `Mixed` or an `Either`, unless they are all the same. */
export function combine(name: "Mixed" | "Either", types: readonly Type[]): Type {
  const flat = types.flatMap((type) => type.name === name ? type.parameters : [type]);
  const distinct = new Map(flat.map((type) => [formatType(type), type]));
  if (name === "Either" && distinct.has("Any")) return ANY;
  if ([...distinct.keys()].join().length > LONGEST_TYPE) return ANY;
  const parameters = [...distinct.values()];
  return parameters.length > 1 ? { name, parameters } : parameters[0] ?? ANY;
}

/** Returns the type of some one value out of those that `type` describes. */
export function oneOf(type: Type): Type {
  return type.name === "Mixed" ? combine("Either", type.parameters) : type;
}

/** Returns the type of what a loop over a value of `type` sees. */
export function itemType(type: Type): Type {
  if (type.name === "Optional") return itemType(type.parameters[0]);
  if (type.name === "List" || type.name === "Dict") return type.parameters[0];
  return type.name === "str" ? STR : ANY;
}

/** Returns what is still certain about a value once the template has tested it. */
export function afterTest(type: Type): Type {
  if (type.name === "Optional") return afterTest(type.parameters[0]);
  return type.name === "None" ? ANY : oneOf(type);
}
