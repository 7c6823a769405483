import type { Dialect } from "../../../adapters/mod.ts";
import { Column, field, optionalText, translateType } from "../../../adapters/template/mod.ts";
import { functionTable, toList, toStr, type Value } from "../../../python/mod.ts";
import type { Field } from "../rest/resources.ts";
import { inDeclaredOrder } from "./nested_columns.ts";

/** A column that may be a struct, and that is an array when its mode is REPEATED. */
export class BigQueryColumn extends Column {
  static override readonly parameters: readonly string[] = ["column", "dtype", "fields?", "mode?"];
  readonly mode: string;
  readonly #members: BigQueryColumn[];

  constructor(
    dialect: Dialect,
    name: string,
    dtype: string,
    members: Value = null,
    mode: Value = null,
  ) {
    super(dialect, name, dtype);
    this.mode = optionalText(mode) ?? "NULLABLE";
    this.#members = toList(members ?? []).map((member) => columnFrom(dialect, member));
  }

  static override member(dialect: Dialect, name: string): Value | undefined {
    const own = functionTable({
      "numeric_type(dtype, precision, scale)": (dtype: Value) => dtype,
      "create_from_field(field)": (given: Value) => columnFrom(dialect, given),
      "get_struct_select_expression(column_name, data_type)": (column: Value, type: Value) =>
        inDeclaredOrder(toStr(column), toStr(type)),
    });
    return Object.hasOwn(own, name) ? own[name] : super.member(dialect, name);
  }

  override get members(): BigQueryColumn[] {
    return this.#members;
  }

  override get dataType(): string {
    const members = this.#members.map((member) => `\`${member.name}\` ${member.dataType}`);
    const type = this.dtype.toUpperCase() === "RECORD"
      ? `STRUCT<${members.join(", ")}>`
      : this.dtype;
    return this.mode.toUpperCase() === "REPEATED" ? `ARRAY<${type}>` : type;
  }

  override get values(): [string, string, ...Value[]] {
    return [this.name, this.dtype, this.#members, this.mode];
  }

  /** The column as the API takes it. */
  get field(): Field {
    const fields = this.#members.map((member) => member.field);
    return {
      name: this.name,
      type: this.dtype.toUpperCase(),
      mode: this.mode,
      ...fields.length > 0 && { fields },
    };
  }

  /** Strings have no length. */
  override canExpandTo(other: Column): boolean {
    return this.is("string") && other.is("string");
  }

  override flatten(): BigQueryColumn[] {
    if (this.#members.length === 0) return [this];
    return this.#members.flatMap((member) => member.flatten()).map(({ name, dtype, mode }) =>
      new BigQueryColumn(this.dialect, `${this.name}.${name}`, dtype, null, mode)
    );
  }

  override getAttr(name: string): Value | undefined {
    if (name === "mode") return this.mode;
    return name === "field_type" ? this.dtype : super.getAttr(name);
  }

  override toRepr(): string {
    return `<BigQueryColumn ${this.name} (${this.dataType}, ${this.mode})>`;
  }
}

/** Returns a column, given one or a field of a table's schema as templates see it. */
export function columnFrom(dialect: Dialect, given: Value): BigQueryColumn {
  if (given instanceof BigQueryColumn) return given;
  const type = translateType(dialect, toStr(field(given, "field_type")));
  return new BigQueryColumn(
    dialect,
    toStr(field(given, "name")),
    type,
    field(given, "fields"),
    field(given, "mode"),
  );
}

/** Returns the columns that the API describes. */
export function columnsOf(dialect: Dialect, fields: Field[] = []): BigQueryColumn[] {
  return fields.map(({ name, type, fields: members, mode }) =>
    new BigQueryColumn(
      dialect,
      name,
      translateType(dialect, type),
      columnsOf(dialect, members),
      mode,
    )
  );
}
