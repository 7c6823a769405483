import type { Value } from "./object.ts";
import { toRepr } from "./repr.ts";
import { StrSubclass } from "./str_subclass.ts";

/** A member of an enum whose values are text. It acts as its text, and has a `name` and a `value`. */
export class StrEnum extends StrSubclass {
  constructor(readonly typeName: string, readonly name: string, text: string) {
    super(text);
  }

  override getAttr(name: string): Value | undefined {
    return name === "value" ? this.text : name === "name" ? this.name : undefined;
  }

  override toRepr(): string {
    return `<${this.typeName}.${this.name}: ${toRepr(this.text)}>`;
  }
}

/**
 * Returns a function that gives the members of an enum. A member's name is its text in
 * PascalCase, unless `names` has another.
 */
export function strEnum(
  typeName: string,
  names: Readonly<Record<string, string>> = {},
): (text: string) => StrEnum {
  const pascal = (text: string): string =>
    text.replace(/(?:^|[-_ ])(.)/g, (_, letter) => letter.toUpperCase());
  return (text) =>
    new StrEnum(typeName, Object.hasOwn(names, text) ? names[text] : pascal(text), text);
}
