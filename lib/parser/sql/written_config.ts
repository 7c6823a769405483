import type { Flags } from "../../flags/mod.ts";
import {
  type Arguments,
  type Ast,
  type Expression,
  findCalls,
  literalValue,
  textOf,
} from "../../jinja/mod.ts";
import {
  type Data,
  type DataRecord,
  floatRepr,
  mappingData,
  toData,
  toRepr,
} from "../../python/mod.ts";

const OPERATORS: Record<string, string> = {
  "+": "Add",
  "-": "Sub",
  "*": "Mul",
  "/": "Div",
  "//": "FloorDiv",
  "%": "Mod",
  "**": "Pow",
  and: "And",
  or: "Or",
};
const UNARY: Record<string, string> = { "-": "Neg", "+": "Pos", not: "Not" };
const COMPARISONS: Record<string, string> = {
  "==": "eq",
  "!=": "ne",
  "<": "lt",
  "<=": "lteq",
  ">": "gt",
  ">=": "gteq",
  in: "in",
  "not in": "notin",
};

/**
 * Returns the keywords of the first `config()` call in the form that dbt gives them under
 * `state_modified_compare_more_unrendered_values`: as Python prints Jinja's syntax tree, or since
 * 1.12 as values and expressions. Manifests of the two tools compare equal only in these forms.
 */
export function writtenConfig(
  ast: Ast,
  { dbt_version }: Pick<Flags, "dbt_version">,
): DataRecord | undefined {
  const call = findCalls(ast).find(({ name, package: owner }) => name === "config" && !owner)?.node;
  if (!call?.keywords.length) return undefined;

  const list = (items: Expression[]): string => `[${items.map(show).join(", ")}]`;
  const keyword = ({ name, value }: Arguments["keywords"][number]): string =>
    `Keyword(key=${toRepr(name)}, value=${show(value)})`;
  const given = ({ args, keywords, star, doubleStar }: Arguments): string =>
    `args=${list(args)}, kwargs=[${keywords.map(keyword).join(", ")}], ` +
    `dyn_args=${show(star)}, dyn_kwargs=${show(doubleStar)}`;

  function show(node: Expression | null): string {
    switch (node?.kind) {
      case undefined:
        return "None";
      case "literal":
        return `Const(value=${toRepr(node.value)})`;
      case "float":
        return `Const(value=${floatRepr(node.value)})`;
      case "name":
        return `Name(name=${toRepr(node.name)}, ctx='load')`;
      case "list":
        return `List(items=${list(node.items)})`;
      case "tuple":
        return `Tuple(items=${list(node.items)}, ctx='load')`;
      case "concat":
        return `Concat(nodes=${list(node.items)})`;
      case "dict": {
        const pairs = node.entries.map((e) => `Pair(key=${show(e.key)}, value=${show(e.value)})`);
        return `Dict(items=[${pairs.join(", ")}])`;
      }
      case "attribute":
        return `Getattr(node=${show(node.object)}, attr=${toRepr(node.name)}, ctx='load')`;
      case "item":
        return `Getitem(node=${show(node.object)}, arg=${show(node.key)}, ctx='load')`;
      case "call":
        return `Call(node=${show(node.callee)}, ${given(node)})`;
      case "filter":
        return `Filter(node=${show(node.value)}, name='${node.filter.name}', ${
          given(node.filter)
        })`;
      case "test":
        return `Test(node=${show(node.value)}, name='${node.test.name}', ${given(node.test)})`;
      case "unary":
        return `${UNARY[node.operator]}(node=${show(node.operand)})`;
      case "binary":
      case "logical":
        return `${OPERATORS[node.operator]}(left=${show(node.left)}, right=${show(node.right)})`;
      case "compare": {
        const operands = node.rest.map(({ operator, operand }) =>
          `Operand(op='${COMPARISONS[operator]}', expr=${show(operand)})`
        );
        return `Compare(expr=${show(node.first)}, ops=[${operands.join(", ")}])`;
      }
      case "conditional":
        return `CondExpr(test=${show(node.test)}, expr1=${show(node.value)}, ` +
          `expr2=${show(node.otherwise)})`;
      case "slice":
        return textOf(ast.source, node);
    }
  }
  return Object.fromEntries(call.keywords.map((each) => [
    each.name,
    dbt_version === "1.12" ? dataOf(each.value, show) : keyword(each),
  ]));
}

type Show = (node: Expression) => string;

/** Returns the literals in an expression as data, and the rest as text. */
function dataOf(node: Expression, tree: Show): Data {
  if (node.kind === "list" || node.kind === "tuple") {
    return node.items.map((it) => dataOf(it, tree));
  }
  if (node.kind === "dict") {
    return mappingData(
      node.entries.map(({ key, value }) => [dataOf(key, tree), dataOf(value, tree)]),
    );
  }
  const value = literalValue(node);
  return value === undefined ? spelled(node, tree) : toData(value);
}

/** Spells the commoner expressions in one way, without brackets. `tree` prints the others. */
function spelled(node: Expression, tree: Show): string {
  const of: Show = (part) => spelled(part, tree);
  const all = (parts: Expression[], glue = ", "): string => parts.map(of).join(glue);
  switch (node.kind) {
    case "literal":
      return toRepr(node.value);
    case "float":
      return floatRepr(node.value);
    case "name":
      return node.name;
    case "list":
      return `[${all(node.items)}]`;
    case "tuple":
      return `(${all(node.items)}${node.items.length === 1 ? "," : ""})`;
    case "dict":
      return `{${node.entries.map(({ key, value }) => all([key, value], ": ")).join(", ")}}`;
    case "concat":
      return all(node.items, " ~ ");
    case "attribute":
      return `${of(node.object)}.${node.name}`;
    case "item":
      return `${of(node.object)}[${of(node.key)}]`;
    case "logical":
      return all([node.left, node.right], ` ${node.operator} `);
    case "compare":
      return [of(node.first), ...node.rest.map((it) => `${it.operator} ${of(it.operand)}`)].join(
        " ",
      );
    case "unary":
      if (node.operator === "+") return tree(node);
      return `${node.operator === "not" ? "not " : "-"}${of(node.operand)}`;
    case "call": {
      const given = [
        ...node.args.map(of),
        ...node.keywords.map(({ name, value }) => `${name}=${of(value)}`),
        ...node.star ? [`*${of(node.star)}`] : [],
        ...node.doubleStar ? [`**${of(node.doubleStar)}`] : [],
      ];
      return `${of(node.callee)}(${given.join(", ")})`;
    }
    default:
      return tree(node);
  }
}
