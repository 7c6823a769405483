import type { ast } from "@polyglot-sql/sdk";

/** A node of the parser's tree: an object whose one key says what it is. */
export type Expression = ast.Expression;
export type Identifier = ast.Identifier;

type TagOf<Variant> = Variant extends object ? keyof Variant : never;
export type Tag = TagOf<Expression>;

/** What a node holds under its key. */
export type Body<Name extends Tag> = Name extends unknown
  ? Extract<Expression, Record<Name, unknown>>[Name]
  : never;

/** What to do with some kinds of node. */
export type Rules<Context, Result> = {
  [Name in Tag]?: (body: Body<Name>, context: Context) => Result | undefined;
};

const QUERIES: readonly Tag[] = ["select", "union", "intersect", "except", "subquery", "values"];

/** Applies the rule for a node's kind. Gives nothing if there is none, or if `node` is no node. */
export function applyRule<Context, Result>(
  rules: Rules<Context, Result>,
  node: object,
  context: Context,
): Result | undefined {
  const entries = Object.entries(node);
  if (entries.length !== 1) return undefined;
  const [[tag, body]] = entries;
  return rules[tag as Tag]?.(body as never, context);
}

export function isQuery(node: Expression): boolean {
  return "paren" in node ? isQuery(node.paren.this) : QUERIES.some((tag) => tag in node);
}

/** Returns a node without its parentheses and the comments attached to it. */
export function unwrapped(node: Expression): Expression {
  if ("paren" in node) return unwrapped(node.paren.this);
  return "annotated" in node ? unwrapped(node.annotated.this) : node;
}

/** Returns the parts of a dotted name such as `orders.address.city`. */
export function nameParts(node: Expression): Identifier[] | undefined {
  if ("column" in node) {
    const { table, name } = node.column;
    return table ? [table, name] : [name];
  }
  const start = "dot" in node ? nameParts(node.dot.this) : undefined;
  return "dot" in node && start ? [...start, node.dot.field] : undefined;
}
