import { SluiceError } from "../../lib/errors/mod.ts";
import { compileTemplate } from "../../lib/jinja/mod.ts";
import * as py from "../../lib/python/mod.ts";

const MODULES = py.createModules(300);

/** An expression or a template, and what Python gives for it; null where Python fails. */
export type Case = (string | null)[];

const BUILT_INS = py.functionTable({
  "repr(value)": py.toRepr,
  "set(items?)": (items: py.Optional = []) => new py.PySet(py.iterate(items)),
  "float(value)": (value: py.Value) => new py.Float(py.toFloat(value)),
  "int(value, base?)": py.toInt,
  "round(value, places?)": py.round,
  "Decimal(text)": (text: string) => py.Decimal.parse(text),
  "loads(text)": py.jsonLoads,
  "dumps(value, sort_keys?, indent?, ensure_ascii?)": (value, sortKeys, indent, ensureAscii) =>
    py.jsonDumps(value, { sortKeys, indent, ensureAscii }),
});

/** Returns the `repr` of an expression or the text of a template, or null for a reported error. */
export function evaluate(expression: string, names: Record<string, py.Value> = {}): string | null {
  const text = expression.startsWith("{%") ? expression : `{{ repr(${expression}) }}`;
  const known = new Map(Object.entries({ ...BUILT_INS, ...names }));
  try {
    return compileTemplate({ path: "case.sql", text }).render({
      lookup: (name) => known.get(name) ?? py.getAttr(MODULES, name),
      localMacros: true,
    });
  } catch (thrown) {
    if (thrown instanceof SluiceError && thrown.report.kind !== "Internal") return null;
    throw new Error(`Crashed on ${expression}`, { cause: thrown });
  }
}

/** Describes each case for which `run` gives something else than was recorded. */
export function differences(cases: Case[], run: (input: string) => string | null): string[] {
  return cases.flatMap(([input, expected]) => {
    const actual = run(input ?? "");
    return actual === expected ? [] : [`${input} gave ${actual}, not ${expected}`];
  });
}
