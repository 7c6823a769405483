import { callMethod } from "../access.ts";
import { expectString, optionalInt } from "../expect.ts";
import { defineFunction, functionTable, Namespace, type Optional } from "../function.ts";
import { type PyObject, type Value, valueError } from "../object.ts";
import { FLAG_NAMES, Pattern } from "./pattern.ts";
import { TimeLimit } from "./time_limit.ts";
import { FLAGS } from "./translate.ts";

function compile(pattern: Value, flags: Optional, limit: TimeLimit): Pattern {
  const bits = optionalInt(flags, "The flags", 0);
  if (!(pattern instanceof Pattern)) {
    return new Pattern(expectString(pattern, "The pattern"), bits, limit);
  }
  if (bits !== 0) throw valueError("A pattern that is already compiled takes no flags");
  return pattern;
}

/** The functions that compile a pattern and call its method, with that method's parameters. */
const SHORTCUTS: Record<string, string[]> = {
  match: ["string"],
  fullmatch: ["string"],
  search: ["string"],
  findall: ["string"],
  finditer: ["string"],
  split: ["string", "maxsplit?"],
  sub: ["repl", "string", "count?"],
  subn: ["repl", "string", "count?"],
};

function shortcut([name, parameters]: [string, string[]], limit: TimeLimit): [string, PyObject] {
  const body = (pattern: Value, ...rest: Optional[]): Value => {
    const compiled = compile(pattern, rest.pop(), limit);
    return callMethod(compiled, name, rest.filter((argument) => argument !== undefined));
  };
  return [name, defineFunction(name, ["pattern", ...parameters, "flags?"], body)];
}

/** Returns `modules.re`, in which one search may take `seconds`. */
export function createRe(seconds: number): Namespace {
  const limit = new TimeLimit(seconds);
  return new Namespace("module", {
    ...Object.fromEntries(Object.entries(SHORTCUTS).map((entry) => shortcut(entry, limit))),
    ...functionTable({
      "compile(pattern, flags?)": (source: Value, flags: Optional) => {
        const pattern = compile(source, flags, limit);
        // Report a broken pattern here, not where it is first used.
        pattern.regExp("search");
        return pattern;
      },
      "escape(pattern)": (text: Value) =>
        expectString(text, "The text to escape").replace(
          /[()[\]{}?*+\-|^$\\.&~# \t\n\r\v\f]/g,
          "\\$&",
        ),
      // There is no cache to clear.
      "purge()": () => null,
    }),
    ...FLAG_NAMES,
    ...Object.fromEntries(
      Object.entries(FLAGS).map(([letter, flag]) => [letter.toUpperCase(), flag]),
    ),
    UNICODE: FLAGS.u,
    NOFLAG: 0,
  });
}
