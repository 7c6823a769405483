import type { LookupKind, Wanted } from "../manifest/mod.ts";
import { hasBareCalls, type Span, templateSpans } from "./template_spans.ts";

/** A place where a file names a resource. */
export interface Mention extends Span {
  kind: LookupKind | "macro" | "dispatch";
  wanted: Wanted;
  /** The resource is defined here. */
  defines?: boolean;
}

const CALL = /(?<![\w.])(?:(\w+)\.)?(\w+)(?=\s*\()/g;
/** In YAML and in hooks, the quotes may be escaped or doubled. */
const ARGUMENT = /\s*[(,]\s*(?:(\w+)\s*=\s*)?(?:(\\?"|''?)([^'"\\\n]+)\2|([\d.]+))(?=\s*([,)]))/y;
const DEFINITION = /^([-+]?\s*)(macro|test|data_test|docs|snapshot)(\s+)([\w.]+)/;

const DEFINED: Record<string, [Mention["kind"], prefix: string]> = {
  macro: ["macro", ""],
  test: ["macro", "test_"],
  data_test: ["macro", "test_"],
  docs: ["doc", ""],
  snapshot: ["ref", ""],
};

type Arguments = { positional: string[]; named: Map<string, string> };

const inPackage = ({ positional, named }: Arguments): Wanted | undefined =>
  positional.length === 0 ? undefined : {
    name: positional.at(-1)!,
    package: positional.at(-2),
    version: named.get("v") ?? named.get("version"),
  };

/** The functions whose arguments name a resource. */
const LOOKUPS: ReadonlyMap<string, (given: Arguments) => Wanted | undefined> = new Map([
  ["ref", inPackage],
  ["doc", inPackage],
  ["metric", inPackage],
  ["function", inPackage],
  [
    "source",
    ({ positional }) => positional.length === 2 ? { name: positional.join(".") } : undefined,
  ],
  [
    "dispatch",
    ({ positional: [name, namespace], named }) =>
      name ? { name, package: namespace ?? named.get("macro_namespace") } : undefined,
  ],
]);

/** The objects through which those functions are also called. */
const OWNERS = [undefined, "dbt", "builtins", "adapter"];

/** Finds the calls and the definitions in a file's templates, whether or not they parse. */
export function templateMentions(path: string, text: string): Mention[] {
  const spans = templateSpans(text);
  const mentions = spans.flatMap((span) => [...definitionIn(text, span), ...callsIn(text, span)]);
  const starts = new Set<number>();
  const code = text.replace(/^\s*#.*/gm, (comment) => comment.replace(/./g, " "));
  const bare = hasBareCalls(path) ? callsIn(code, { start: 0, end: code.length }) : [];
  return [...mentions, ...bare.filter(({ kind }) => kind !== "macro")]
    .filter(({ start }) => !starts.has(start) && starts.add(start));
}

function definitionIn(text: string, { start, end }: Span): Mention[] {
  const match = text[start - 1] === "%" && DEFINITION.exec(text.slice(start, end));
  if (!match) return [];
  const [whole, , tag, , name] = match;
  const [kind, prefix] = DEFINED[tag];
  const span = { start: start + whole.length - name.length, end: start + whole.length };
  return [{ ...span, kind, wanted: { name: prefix + name }, defines: true }];
}

function callsIn(text: string, span: Span): Mention[] {
  return [...text.slice(span.start, span.end).matchAll(CALL)].flatMap((match): Mention[] => {
    const [whole, owner, name] = match;
    const start = span.start + match.index;
    const end = start + whole.length;
    const lookUp = OWNERS.includes(owner) ? LOOKUPS.get(name) : undefined;
    if (!lookUp) return [{ start, end, kind: "macro", wanted: { name, package: owner } }];
    const given = argumentsAt(text, end);
    const wanted = given && lookUp(given);
    return wanted ? [{ start, end: given.end, kind: name as Mention["kind"], wanted }] : [];
  });
}

/** Reads a call's arguments, if all are literals. */
function argumentsAt(text: string, start: number): Arguments & { end: number } | undefined {
  const pattern = new RegExp(ARGUMENT);
  pattern.lastIndex = start;
  const given: Arguments = { positional: [], named: new Map() };
  for (let match; (match = pattern.exec(text));) {
    const [, key, , string, number, next] = match;
    if (key) given.named.set(key, string ?? number);
    else given.positional.push(string ?? number);
    if (next === ")") return { ...given, end: text.indexOf(")", pattern.lastIndex) + 1 };
  }
  return undefined;
}
