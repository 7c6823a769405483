import { didYouMean } from "../../errors/mod.ts";
import type { Span } from "../source.ts";
import type { Expression, NodeOf } from "../syntax/ast.ts";
import type { Signature } from "./signature.ts";
import { ANY, fits, formatType, type Type } from "./type.ts";

/** Something about a macro's types that is wrong. */
export interface Finding {
  problem: "type" | "missing" | "surplus" | "annotation";
  message: string;
  macro: string;
  /** "return" stands for the macro's result. Absent for a surplus positional argument. */
  parameter?: string;
  expected?: string;
  actual?: string;
}

/** Hears of a finding and of the part of the template that it is about. */
export type Report = (span: Span, finding: Finding) => void;

/** Returns a finding if `actual` does not fit. `role` says what the value is to the parameter. */
export function typeFinding(
  macro: string,
  parameter: string,
  role: "argument" | "default" | "result",
  types: { expected: Type; actual: Type },
): Finding | undefined {
  if (fits(types.actual, types.expected)) return undefined;
  const expected = formatType(types.expected);
  const actual = formatType(types.actual);
  const message = role === "result"
    ? `Macro "${macro}" is declared to return ${expected}, but returns ${actual}`
    : `Parameter "${parameter}" of macro "${macro}" expects ${expected}, but ${
      role === "default" ? "its default is" : "got"
    } ${actual}`;
  return { problem: "type", message, macro, parameter, expected, actual };
}

/** Compares the arguments of a call, whose types are known, with a signature. */
export function matchArguments(
  call: NodeOf<"call">,
  types: ReadonlyMap<Expression, Type>,
  signature: Signature,
  report: Report,
): void {
  const { name: macro, parameters } = signature;
  const given = new Set<string>();
  const pass = (value: Expression, { name, type = ANY }: Signature["parameters"][number]) => {
    given.add(name);
    const finding = typeFinding(macro, name, "argument", {
      expected: type,
      actual: types.get(value)!,
    });
    if (finding) report(value, finding);
  };
  const surplus = (span: Span, value: Expression, complaint: string, parameter?: string) => {
    const actual = formatType(types.get(value)!);
    const message = `Macro "${macro}" ${complaint}`;
    report(span, { problem: "surplus", message, macro, parameter, actual });
  };

  call.args.slice(0, parameters.length).forEach((value, index) => pass(value, parameters[index]));
  const extra = call.args[parameters.length];
  if (extra && !signature.varargs) {
    const most = `${parameters.length} argument${parameters.length === 1 ? "" : "s"}`;
    surplus(extra, extra, `takes at most ${most}, but got ${call.args.length}`);
  }
  for (const keyword of call.keywords) {
    const { name, value } = keyword;
    const parameter = parameters.find((parameter) => parameter.name === name);
    if (parameter && !given.has(name)) {
      pass(value, parameter);
    } else if (!signature.kwargs && name !== "caller") {
      const advice = didYouMean(name, parameters.map((parameter) => parameter.name));
      const unknown = `has no parameter "${name}"${advice ? `. ${advice}` : ""}`;
      surplus(keyword, value, parameter ? `got two values for "${name}"` : unknown, name);
    }
  }
  if (call.star || call.doubleStar) return;
  for (const { name: parameter, type = ANY, required } of parameters) {
    if (!required || given.has(parameter)) continue;
    const expected = formatType(type);
    const message =
      `Parameter "${parameter}" of macro "${macro}" expects ${expected}, but is missing`;
    report(call, { problem: "missing", message, macro, parameter, expected });
  }
}
