import { unitIndex } from "../code_points.ts";
import { Dict } from "../dict.ts";
import { expectString, optionalInt } from "../expect.ts";
import { checkSize } from "../size_limit.ts";
import { type MethodBody, methodTable, type Optional } from "../function.ts";
import { PyIterator } from "../iterator.ts";
import { type HashKey, type Method, PyObject, textOf, type Value, valueError } from "../object.ts";
import { call, isCallable } from "../protocols.ts";
import { toRepr } from "../repr.ts";
import { Tuple } from "../tuple.ts";
import { Backtracker, type Marks } from "./backtrack.ts";
import { Match } from "./match.ts";
import { TimeLimit } from "./time_limit.ts";
import { FLAGS, translate, type Translation } from "./translate.ts";
import { enginesDiffer, holds } from "./tree.ts";

/** The text to search, and the part of it to search, in UTF-16 units. */
export interface Subject {
  text: string;
  start: number;
  end: number;
}

/** The flags' long names, in the order in which a pattern prints them. */
export const FLAG_NAMES: Readonly<Record<string, number>> = {
  IGNORECASE: FLAGS.i,
  LOCALE: FLAGS.L,
  MULTILINE: FLAGS.m,
  DOTALL: FLAGS.s,
  VERBOSE: FLAGS.x,
  ASCII: FLAGS.a,
};

/** Each way to apply a pattern: what goes before and after it, and JavaScript's flags. */
const MODES = {
  plain: ["", "", ""],
  search: ["", "", "dg"],
  match: ["", "", "dy"],
  fullmatch: ["", "$", "dy"],
  nonEmpty: ["(?=(?<rest>[\\s\\S]*))", "(?!\\k<rest>$)", "dy"],
} as const;

const LARGEST_BATCH = 1024;

type Mode = keyof typeof MODES;

/** Python's `re.Pattern`. */
export class Pattern extends PyObject {
  readonly typeName = "re.Pattern";
  readonly translation: Translation;
  readonly #compiled: Partial<Record<Mode, RegExp>> = {};
  readonly #backtracker: Backtracker | undefined;

  constructor(
    readonly source: string,
    flags = 0,
    private readonly limit = new TimeLimit(Infinity),
  ) {
    super();
    this.translation = translate(source, flags);
    const { tree, groupCount } = this.translation;
    this.#backtracker = enginesDiffer(tree) ? new Backtracker(tree, groupCount) : undefined;
  }

  regExp(mode: Mode): RegExp {
    const [before, after, flags] = MODES[mode];
    try {
      return this.#compiled[mode] ??= new RegExp(
        `${before}(?:${this.translation.source})${after}`,
        `${flags}v${this.translation.flags & FLAGS.i ? "i" : ""}`,
      );
    } catch (error) {
      const reason = String(error).split(": ").at(-1);
      throw valueError(`Invalid regular expression "${this.source}": ${reason}`);
    }
  }

  groupNumber(group: Value): number | undefined {
    const name = textOf(group);
    if (name !== undefined) return this.translation.groupNames.get(name);
    const exists = typeof group === "number" && group >= 0 && group <= this.translation.groupCount;
    return exists ? group : undefined;
  }

  find(mode: Mode, subject: Subject): Match | null {
    return this.#inTime(subject, () => this.#find(mode, subject, subject.start));
  }

  /** Finds matches in batches, because watching the time costs more than most matches do. */
  *findAll(subject: Subject): Generator<Match> {
    const matches = this.#findAll(subject);
    for (let size = 1;; size = Math.min(2 * size, LARGEST_BATCH)) {
      const batch = this.#inTime(subject, () => Array.from({ length: size }, () => matches.next()));
      for (const step of batch) {
        if (step.done) return;
        yield step.value;
      }
    }
  }

  #inTime<Result>({ end }: Subject, search: () => Result): Result {
    const { repetitions, alternatives } = this.translation.choices;
    const steps = this.source.length * (end + 2) ** (repetitions + 1) * 2 ** alternatives;
    return this.limit.run(this.source, steps, search);
  }

  #find(mode: Mode, subject: Subject, from: number): Match | null {
    const regExp = this.regExp(mode);
    const text = subject.text.slice(0, subject.end);
    if (this.#backtracker) {
      const marks = this.#backtrack(this.#backtracker, mode, text, from);
      return marks ? new Match(this, subject, marks) : null;
    }
    regExp.lastIndex = from;
    const indices = regExp.exec(text)?.indices;
    if (!indices) return null;
    const marks: number[] = [...indices[0]!];
    for (let group = 1; group <= this.translation.groupCount; group++) {
      marks.push(...indices.groups?.[`g${group}`] ?? [-1, -1]);
    }
    return new Match(this, subject, marks);
  }

  #backtrack(matcher: Backtracker, mode: Mode, text: string, from: number): Marks | undefined {
    const accepts = (end: number): boolean =>
      mode === "fullmatch" ? end === text.length : mode !== "nonEmpty" || end > from;
    // Without these parts, both engines agree on where a match starts, and JavaScript's is faster.
    const startsAgree = mode === "search" &&
      !holds(this.translation.tree, ({ kind }) => kind === "reference" || kind === "atomic");
    if (startsAgree) {
      this.regExp(mode).lastIndex = from;
      from = this.regExp(mode).exec(text)?.index ?? Infinity;
    }
    for (let at = from; at <= text.length; at = pastCharacter(text, at)) {
      const marks = matcher.match(text, at, accepts);
      if (marks || mode !== "search") return marks;
    }
  }

  *#findAll(subject: Subject): Generator<Match> {
    const mayPreferEmpty = this.#backtracker || /\||[*+?}]\?/.test(this.source);
    for (let at = subject.start, match; (match = this.#find("search", subject, at));) {
      yield match;
      at = match.end;
      if (match.start < at) continue;
      // After an empty match, Python first tries for a longer one at the same place.
      const longer = mayPreferEmpty ? this.#find("nonEmpty", subject, at) : null;
      if (longer) yield longer;
      at = longer ? longer.end : pastCharacter(subject.text, at);
    }
  }

  override getAttr(name: string): Value | undefined {
    const { flags, groupCount, groupNames } = this.translation;
    if (name === "flags") return flags & FLAGS.a ? flags : flags | FLAGS.u;
    if (name === "groupindex") return new Dict(groupNames);
    return name === "pattern" ? this.source : name === "groups" ? groupCount : undefined;
  }

  override findMethod(name: string): Method<Pattern> | undefined {
    return METHODS.get(name);
  }

  override equals(other: Value): boolean {
    return other instanceof Pattern && other.toRepr() === this.toRepr();
  }

  override hashKey(): HashKey {
    return `\0${this.toRepr()}`;
  }

  override toRepr(): string {
    const flags = Object.entries(FLAG_NAMES)
      .filter(([, flag]) => this.translation.flags & flag)
      .map(([name]) => `re.${name}`);
    return `re.compile(${toRepr(this.source)}${flags.length ? ", " : ""}${flags.join("|")})`;
  }
}

function pastCharacter(text: string, at: number): number {
  return at + ((text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1);
}

function subjectOf(value: Value, start?: Value, end?: Value): Subject {
  const text = expectString(value, "The text to match");
  const index = (bound: number): number => unitIndex(text, Math.max(0, bound));
  return {
    text,
    start: index(optionalInt(start, "pos", 0)),
    end: end === undefined ? text.length : index(optionalInt(end, "endpos", text.length)),
  };
}

/** Returns the text between the first `limit` matches, with what `between` gives for each. */
function cut(
  self: Pattern,
  value: Value,
  limit: Optional,
  between: (match: Match) => Value[],
): Value[] {
  const subject = subjectOf(value);
  const most = optionalInt(limit, "The count", 0) || Infinity;
  const parts: Value[] = [];
  let at = 0;
  for (const match of self.findAll(subject).take(Math.max(0, most))) {
    parts.push(subject.text.slice(at, match.start), ...between(match));
    at = match.end;
  }
  parts.push(subject.text.slice(at));
  return parts;
}

function substitute(self: Pattern, repl: Value, text: Value, count: Optional): [string, number] {
  const template = isCallable(repl) ? undefined : expectString(repl, "The replacement");
  let size = 0;
  const parts = cut(self, text, count, (match) => {
    const replacement = template === undefined
      ? expectString(call(repl, [match]) ?? "", "What the replacement function returns")
      : match.expand(template);
    size = checkSize(size + replacement.length);
    return [replacement];
  });
  return [parts.join(""), (parts.length - 1) / 2];
}

function finder(mode: Mode): MethodBody<Pattern> {
  return (self, text: Value, start: Optional, end: Optional) =>
    self.find(mode, subjectOf(text, start, end));
}

const METHODS: ReadonlyMap<string, Method<Pattern>> = methodTable<Pattern>({
  "match(string, pos?, endpos?)": finder("match"),
  "fullmatch(string, pos?, endpos?)": finder("fullmatch"),
  "search(string, pos?, endpos?)": finder("search"),
  "finditer(string, pos?, endpos?)": (self, text: Value, start: Optional, end: Optional) =>
    new PyIterator(self.findAll(subjectOf(text, start, end)), "callable_iterator"),
  "findall(string, pos?, endpos?)": (self, text: Value, start: Optional, end: Optional) =>
    Array.from(self.findAll(subjectOf(text, start, end)), (match) => {
      const groups = match.groups("");
      return groups.length > 1 ? new Tuple(groups) : groups[0] ?? match.group(0);
    }),
  "split(string, maxsplit?)": (self, text: Value, limit: Optional) =>
    cut(self, text, limit, (match) => match.groups(null)),
  "sub(repl, string, count?)": (self, repl: Value, text: Value, count: Optional) =>
    substitute(self, repl, text, count)[0],
  "subn(repl, string, count?)": (self, repl: Value, text: Value, count: Optional) =>
    new Tuple(substitute(self, repl, text, count)),
});
