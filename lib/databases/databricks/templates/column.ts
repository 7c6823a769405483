import type { Dialect } from "../../../adapters/mod.ts";
import { Column, newColumn } from "../../../adapters/template/mod.ts";
import { defineFunction, toStr, type Value } from "../../../python/mod.ts";

function translate(label: Value): string {
  const type = toStr(label).toLowerCase();
  return type === "long" ? "bigint" : type;
}

/** A column, whose `dtype` holds its whole type, as in `decimal(10, 2)`. */
export class DatabricksColumn extends Column {
  static override readonly parameters: readonly string[] = [...Column.parameters, "comment?"];

  constructor(
    dialect: Dialect,
    name: string,
    dtype: string,
    charSize?: Value,
    precision?: Value,
    scale?: Value,
    readonly comment: Value = null,
  ) {
    super(dialect, name, dtype, charSize, precision, scale);
  }

  static override member(dialect: Dialect, name: string): Value | undefined {
    switch (name) {
      case "translate_type":
        return defineFunction(name, ["dtype"], translate);
      case "create":
        return defineFunction(
          name,
          ["name", "label_or_dtype"],
          (column: Value, label: Value) => newColumn(dialect, toStr(column), translate(label)),
        );
      case "numeric_type":
        return defineFunction(
          name,
          ["dtype", "precision", "scale"],
          (_dtype: Value, precision: Value, scale: Value) =>
            precision === null || scale === null
              ? "decimal"
              : `decimal(${toStr(precision)},${toStr(scale)})`,
        );
    }
    return Column.member(dialect, name);
  }

  override get values(): [name: string, dtype: string, ...more: Value[]] {
    return [...super.values, this.comment];
  }

  override get dataType(): string {
    return translate(super.dataType);
  }

  override getAttr(name: string): Value | undefined {
    return name === "comment" ? this.comment : super.getAttr(name);
  }
}
