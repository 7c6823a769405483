import type { TextTag } from "./data.ts";
import { Float, type PyObject, type Value } from "./object.ts";

export function readTaggedText(tag: TextTag, text: string): Value {
  return tag === "float" ? new Float(Number(text)) : tag === "int" ? BigInt(text) : text;
}
export function taggedTextOf(_value: PyObject): [TextTag, string] | undefined {
  return undefined;
}
