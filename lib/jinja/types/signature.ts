import { didYouMean } from "../../errors/mod.ts";
import { namesReadFirst } from "../analysis/scoping.ts";
import type { Source } from "../source.ts";
import type { Annotation, Ast, NodeOf } from "../syntax/ast.ts";
import { astOf } from "../syntax/parse_template.ts";
import { macroIn } from "../template.ts";
import { ANY, ARITIES, type Type } from "./type.ts";

/** What a macro takes and returns, as plain data. */
export interface Signature {
  name: string;
  /** `type` is absent where there is no annotation. */
  parameters: { name: string; type?: Type; required: boolean }[];
  returns?: Type;
  /** Whether it has any annotation. Calls of a macro that has none are not checked. */
  annotated: boolean;
  /** Whether it takes further positional arguments. */
  varargs: boolean;
  /** Whether it takes further keyword arguments. */
  kwargs: boolean;
}

/** Returns the signature of a macro, or of the first one in a template. */
export function signatureOf(macro: Source | Ast | NodeOf<"macro">): Signature {
  const node = "kind" in macro ? macro : macroIn(astOf(macro));
  const declared = node.parameters.map(({ name }) => name);
  const open = ["varargs", "kwargs"].filter((name) => !declared.includes(name));
  const implicit = namesReadFirst(node.body, open);
  return {
    name: node.macroName,
    parameters: node.parameters.map((parameter) => ({
      name: parameter.name,
      ...parameter.annotation && { type: readAnnotation(parameter.annotation) },
      required: !parameter.default,
    })),
    ...node.returns && { returns: readAnnotation(node.returns) },
    annotated: node.returns !== null || node.parameters.some(({ annotation }) => annotation),
    varargs: implicit.has("varargs"),
    kwargs: implicit.has("kwargs"),
  };
}

/** Describes a function of the host, such as `ref`, of which only the result is known. */
export function signatureReturning(name: string, returns: Type): Signature {
  return { name, parameters: [], returns, annotated: false, varargs: true, kwargs: true };
}

/** Returns the type that an annotation names. A part that names none is reported, and is `Any`. */
export function readAnnotation(
  annotation: Annotation,
  report?: (part: Annotation, message: string) => void,
): Type {
  const parameters = annotation.parameters.map((part) => readAnnotation(part, report));
  if (!Object.hasOwn(ARITIES, annotation.name)) {
    const known = Object.keys(ARITIES);
    const advice = didYouMean(annotation.name, known) ?? `The types are ${known.join(", ")}.`;
    report?.(annotation, `Unknown type "${annotation.name}". ${advice}`);
    return ANY;
  }
  const name = annotation.name as keyof typeof ARITIES;
  const arity = ARITIES[name];
  if (parameters.length === arity) return { name, parameters };
  if (parameters.length > 0) {
    const wanted = ["no types", "one type", "two types"][arity];
    report?.(annotation, `"${name}" takes ${wanted} in brackets, but has ${parameters.length}`);
  }
  return { name, parameters: Array(arity).fill(ANY) };
}
