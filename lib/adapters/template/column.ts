import {
  Dict,
  equals,
  type HashKey,
  type Method,
  methodTable,
  type Optional,
  PyClass,
  PyFunction,
  PyObject,
  toRepr,
  toStr,
  typeName,
  type Value,
  valueError,
} from "../../python/mod.ts";
import { type Dialect, quoteIdentifier } from "../contract/dialect.ts";
import { structFields } from "./struct_fields.ts";
import { halfOf } from "./template_half.ts";

/** The length that a string column without one is taken to have. */
const DEFAULT_STRING_SIZE = 256;

/**
 * A column's name and type, as templates see it. An adapter may extend the class, so make one with
 * `newColumn`. A subclass takes further fields after these, and lists them in `values`.
 */
export class Column extends PyObject {
  readonly typeName: string;

  // The sizes stay as given, because a query's numbers may arrive as ints or as decimals.
  constructor(
    readonly dialect: Dialect,
    readonly name: string,
    readonly dtype: string,
    readonly charSize: Value = null,
    readonly precision: Value = null,
    readonly scale: Value = null,
  ) {
    super();
    this.typeName = dialect.column.className;
  }

  /** The parameters of `api.Column`, in the order of `values`. */
  static readonly parameters: readonly string[] = [
    "column",
    "dtype",
    "char_size?",
    "numeric_precision?",
    "numeric_scale?",
  ];

  /** Returns a member of `api.Column`, such as `create`. */
  static member(dialect: Dialect, name: string): Value | undefined {
    if (name === "TYPE_LABELS") return Dict.of(dialect.column.labels);
    const method = CLASS_METHODS.get(name);
    return method && new PyFunction(name, (args, kwargs) => method(dialect, args, kwargs));
  }

  /** Whether the type is in one of the dialect's lists. */
  is(kind: "string" | "integer" | "float" | "numeric" | "unsizedString"): boolean {
    return this.dialect.column[`${kind}Types`].includes(this.dtype.toLowerCase());
  }

  /** The type with its size, as it is written in SQL. */
  get dataType(): string {
    if (this.is("unsizedString") && this.#hasNoSize) return this.dtype;
    if (this.is("string")) return stringType(this.dialect, this.stringSize());
    return this.is("numeric") ? numericType(this.dtype, this.precision, this.scale) : this.dtype;
  }

  /** The members of a struct. */
  get members(): Column[] {
    if (!this.dialect.column.structs) return [];
    return structFields(this.dtype).map(([name, type]) => newColumn(this.dialect, name, type));
  }

  stringSize(): number {
    if (!this.is("string")) {
      throw valueError(`Column "${this.name}" has no string size: its type is ${this.dtype}`);
    }
    return this.#hasNoSize ? DEFAULT_STRING_SIZE : Math.trunc(Number(toStr(this.charSize)));
  }

  /** Whether this string column is too short for the values of `other`. */
  canExpandTo(other: Column): boolean {
    return this.is("string") && other.is("string") && other.stringSize() > this.stringSize();
  }

  /** Returns one column for each leaf of a struct, and any other column as it is. */
  flatten(): Column[] {
    const leaves = this.members.flatMap((member) => member.flatten());
    if (leaves.length === 0) return [this];
    return leaves.map((leaf) => newColumn(this.dialect, `${this.name}.${leaf.name}`, leaf.dtype));
  }

  get #hasNoSize(): boolean {
    return this.charSize === null || this.dtype.toLowerCase() === "text";
  }

  /** What `newColumn` takes after the dialect to make this column again. */
  get values(): [name: string, dtype: string, ...more: Value[]] {
    return [this.name, this.dtype, this.charSize, this.precision, this.scale];
  }

  override getAttr(name: string): Value | undefined {
    const attribute = ATTRIBUTES.get(name);
    return attribute ? attribute(this) : classOf(this.dialect).member(this.dialect, name);
  }

  override findMethod(name: string): Method<Column> | undefined {
    return METHODS.get(name);
  }

  override equals(other: Value): boolean {
    return other instanceof Column && equals(this.values, other.values);
  }

  override hashKey(): HashKey {
    return `\0${this.toRepr()}`;
  }

  override toRepr(): string {
    const { parameters } = classOf(this.dialect);
    const parts = this.values.map((value, at) =>
      `${parameters[at].replace("?", "")}=${toRepr(value)}`
    );
    if (this.dialect.column.structs) parts.push(`fields=${toRepr(this.members)}`);
    return `${this.typeName}(${parts.join(", ")})`;
  }
}

function classOf(dialect: Dialect): typeof Column {
  return halfOf(dialect).Column ?? Column;
}

/** Makes a column of the dialect's own class. */
export function newColumn(
  dialect: Dialect,
  name: string,
  dtype: string,
  ...more: Optional[]
): Column {
  return new (classOf(dialect))(dialect, name, dtype, ...more);
}

/** Returns the type of a string column of `size` characters. */
export function stringType(dialect: Dialect, size: Value): string {
  return `${dialect.column.sizedString}(${toStr(size)})`;
}

function numericType(dtype: Value, precision: Value, scale: Value): string {
  if (precision === null || scale === null) return toStr(dtype);
  return `${toStr(dtype)}(${toStr(precision)},${toStr(scale)})`;
}

/** Turns a label such as "string" into the dialect's type. */
export function translateType({ column: { labels } }: Dialect, label: string): string {
  return Object.hasOwn(labels, label.toUpperCase()) ? labels[label.toUpperCase()] : label;
}

function fromDescription(dialect: Dialect, name: Value, description: Value): Column {
  const [, dtype, list] = /^([^(]+)(?:\(([^)]+)\))?/.exec(toStr(description)) ?? [];
  const sizes = list?.split(",").map(Number) ?? [];
  if (!dtype || sizes.length <= 2 && !sizes.every(Number.isInteger)) {
    throw valueError(`Cannot read "${toStr(description)}" as a data type`);
  }
  const given = sizes.length === 1 ? sizes : sizes.length === 2 ? [null, ...sizes] : [];
  return newColumn(dialect, toStr(name), dtype, ...given);
}

type Attribute = (column: Column) => Value;

const ATTRIBUTES: ReadonlyMap<string, Attribute> = new Map(Object.entries<Attribute>({
  name: (self) => self.name,
  column: (self) => self.name,
  quoted: (self) => quoteIdentifier(self.name, self.dialect.quoteCharacter),
  dtype: (self) => self.dtype,
  data_type: (self) => self.dataType,
  expanded_data_type: (self) => self.dataType,
  char_size: (self) => self.charSize,
  numeric_precision: (self) => self.precision,
  numeric_scale: (self) => self.scale,
  fields: (self) => self.members,
}));

const METHODS = methodTable<Column>({
  "is_string()": (self) => self.is("string"),
  "is_integer()": (self) => self.is("integer"),
  "is_float()": (self) => self.is("float"),
  "is_numeric()": (self) => self.is("numeric"),
  "is_number()": (self) => self.is("integer") || self.is("float") || self.is("numeric"),
  "is_struct()": (self) => /^struct/i.test(self.dtype),
  "string_size()": (self) => self.stringSize(),
  "can_expand_to(other_column)": (self, other: Value) => self.canExpandTo(expectColumn(other)),
  "literal(value)": ({ dialect, dataType }, value: Value) =>
    dialect.column.castOperator
      ? `${toStr(value)}::${dataType}`
      : `cast(${toStr(value)} as ${dataType})`,
  "flatten()": (self) => self.flatten(),
});

const CLASS_METHODS = methodTable<Dialect>({
  "create(name, label_or_dtype)": (dialect, name: Value, label: Value) =>
    newColumn(dialect, toStr(name), translateType(dialect, toStr(label))),
  "translate_type(dtype)": (dialect, label: Value) => translateType(dialect, toStr(label)),
  "from_description(name, raw_data_type)": fromDescription,
  "string_type(size)": stringType,
  "numeric_type(dtype, precision, scale)": (_dialect, dtype, precision, scale) =>
    numericType(dtype, precision, scale),
});

/** Returns `api.Column`. */
export function columnClass(dialect: Dialect): PyObject {
  return new PyClass(
    dialect.column.className,
    classOf(dialect).parameters,
    (name: Value, dtype: Value, ...sizes: Optional[]) =>
      newColumn(dialect, toStr(name), toStr(dtype), ...sizes),
    (name) => classOf(dialect).member(dialect, name),
  );
}

/** Returns the value if it is a column. */
export function expectColumn(value: Value): Column {
  if (value instanceof Column) return value;
  throw valueError(
    `Expected a column, but got a value of type ${typeName(value)}`,
    "Make one with api.Column(name, type).",
  );
}
