/** A type as `describe ... as json` gives it. */
export interface DescribedType {
  name: string;
  fields?: { name: string; type: DescribedType }[];
  element_type?: DescribedType;
  key_type?: DescribedType;
  value_type?: DescribedType;
  precision?: number;
  scale?: number;
  length?: number;
  collation?: string;
}

const fieldName = (name: string) => /^\w+$/.test(name) ? name : `\`${name.replaceAll("`", "``")}\``;

/** Returns a type as SQL. */
export function typeSql(type: DescribedType): string {
  const { name, fields, element_type, key_type, value_type, precision, scale, length } = type;
  if (fields) {
    return `struct<${fields.map((field) => `${fieldName(field.name)}:${typeSql(field.type)}`)}>`;
  }
  if (element_type) return `array<${typeSql(element_type)}>`;
  if (key_type && value_type) return `map<${typeSql(key_type)},${typeSql(value_type)}>`;
  if (name === "decimal" && precision) return `decimal(${precision}, ${scale ?? 0})`;
  if (length) return `${name}(${length})`;
  const { collation = "utf8_binary" } = type;
  if (collation.toLowerCase() !== "utf8_binary") return `${name} COLLATE ${collation}`;
  return name === "timestamp_ltz" ? "timestamp" : name;
}
