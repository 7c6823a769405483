import type { Source, Span } from "../source.ts";

/** A parsed template. Offsets in its nodes count from the start of `source.text`. */
export interface Ast {
  source: Source;
  body: Statement[];
}

/** Any node of a template. */
export type Node = Statement | Expression;

/** The node of the given kind, as in `NodeOf<"call">`. */
export type NodeOf<Kind extends Node["kind"]> = Extract<Node, { kind: Kind }>;

/** A `name=value` argument. */
export interface Keyword extends Span {
  name: string;
  value: Expression;
}

/** The arguments of a call, filter or test. */
export interface Arguments {
  args: Expression[];
  keywords: Keyword[];
  /** `*args` */
  star: Expression | null;
  /** `**kwargs` */
  doubleStar: Expression | null;
}

/** One filter of a chain, without its input. */
export interface FilterCall extends Span, Arguments {
  name: string;
}

/** An arithmetic operator. */
export type BinaryOperator = "+" | "-" | "*" | "/" | "//" | "%" | "**";

/** An operator that can be chained, as in `a < b < c`. */
export type CompareOperator = "==" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "not in";

/** Something that has a value. A `literal` that is a number is an int. */
export type Expression =
  & Span
  & (
    | { kind: "literal"; value: null | boolean | string | number | bigint }
    | { kind: "float"; value: number }
    | { kind: "name"; name: string }
    | { kind: "list"; items: Expression[] }
    | { kind: "tuple"; items: Expression[] }
    | { kind: "dict"; entries: { key: Expression; value: Expression }[] }
    | { kind: "attribute"; object: Expression; name: string }
    | { kind: "item"; object: Expression; key: Expression }
    | {
      kind: "slice";
      object: Expression;
      lower: Expression | null;
      upper: Expression | null;
      step: Expression | null;
    }
    | { kind: "call"; callee: Expression } & Arguments
    | { kind: "filter"; value: Expression; filter: FilterCall }
    | { kind: "test"; value: Expression; test: FilterCall }
    | { kind: "unary"; operator: "-" | "+" | "not"; operand: Expression }
    | { kind: "binary"; operator: BinaryOperator; left: Expression; right: Expression }
    | { kind: "logical"; operator: "and" | "or"; left: Expression; right: Expression }
    | { kind: "concat"; items: Expression[] }
    | {
      kind: "compare";
      first: Expression;
      rest: { operator: CompareOperator; operand: Expression }[];
    }
    | { kind: "conditional"; test: Expression; value: Expression; otherwise: Expression | null }
  );

/** What `set`, `for` and `with` assign to. A `field` is `namespace.name`. */
export type Target =
  & Span
  & (
    | { kind: "variable"; name: string }
    | { kind: "field"; namespace: string; name: string }
    | { kind: "unpack"; targets: Target[] }
  );

/** A type as it is written, such as `Dict[str, int]`. */
export interface Annotation extends Span {
  name: string;
  parameters: Annotation[];
}

/** A parameter of a macro or of a `call` block. */
export interface Parameter extends Span {
  name: string;
  annotation: Annotation | null;
  default: Expression | null;
}

/** Text or a tag. The span of a tag with a body runs to the end of its closing tag. */
export type Statement =
  & Span
  & (
    | { kind: "text"; text: string }
    | { kind: "output"; value: Expression }
    | { kind: "do"; value: Expression }
    | { kind: "if"; branches: { test: Expression; body: Statement[] }[]; otherwise: Statement[] }
    | {
      kind: "for";
      target: Target;
      iterable: Expression;
      condition: Expression | null;
      recursive: boolean;
      body: Statement[];
      otherwise: Statement[];
    }
    | { kind: "break" }
    | { kind: "continue" }
    | { kind: "set"; target: Target; value: Expression }
    | { kind: "set_block"; target: Target; filters: FilterCall[]; body: Statement[] }
    | { kind: "filter_block"; filters: FilterCall[]; body: Statement[] }
    | { kind: "with"; bindings: { target: Target; value: Expression }[]; body: Statement[] }
    | {
      kind: "macro";
      tag: "macro" | "test" | "data_test" | "materialization";
      /** As written in the tag. */
      name: string;
      /** As dbt knows it: `test_unique`, `materialization_view_default`. */
      macroName: string;
      /** A materialization has one: `supported_languages`, with the list as its default. */
      parameters: Parameter[];
      returns: Annotation | null;
      body: Statement[];
    }
    | {
      kind: "call_block";
      call: Extract<Expression, { kind: "call" }>;
      parameters: Parameter[];
      body: Statement[];
    }
    | {
      kind: "docs";
      /** Empty, `orders`, `.amount` or `orders.amount`. */
      name: string;
      keywords: Keyword[];
      /** The Markdown between the tags, as written. */
      text: string;
    }
    | { kind: "snapshot"; name: string; body: Statement[] }
    | { kind: "block"; name: string; scoped: boolean; body: Statement[] }
    | { kind: "autoescape"; enabled: Expression; body: Statement[] }
    | { kind: "load"; tag: "extends" | "include" | "import" | "from"; template: Expression }
  );
