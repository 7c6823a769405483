import { pointIndex } from "../code_points.ts";
import { Dict } from "../dict.ts";
import { expectString } from "../expect.ts";
import { methodTable, type Optional } from "../function.ts";
import { type Method, PyObject, type Value, valueError } from "../object.ts";
import { toRepr } from "../repr.ts";
import { Tuple } from "../tuple.ts";
import type { Marks } from "./backtrack.ts";
import type { Pattern, Subject } from "./pattern.ts";

const TEMPLATE_ESCAPE = /\\(?:g<([^>]*)>|(0[0-7]{0,2}|[0-7]{3})|(\d\d?)|([^]?))/g;
const ESCAPED: Record<string, string> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  "\\": "\\",
};

/** Python's `re.Match`. */
export class Match extends PyObject {
  readonly typeName = "re.Match";
  /** The bounds of the whole match, in UTF-16 units. */
  readonly start: number;
  readonly end: number;

  constructor(
    readonly pattern: Pattern,
    readonly subject: Subject,
    private readonly marks: Marks,
  ) {
    super();
    [this.start, this.end] = marks;
  }

  #number(group: Value): number {
    const number = this.pattern.groupNumber(group);
    if (number === undefined) throw valueError(`The pattern has no group ${toRepr(group)}`);
    return number;
  }

  /** Returns a group's text by number or name, or None if it took no part. */
  group(group: Value): string | null {
    const [start, end] = this.marks.slice(2 * this.#number(group));
    return start === -1 ? null : this.subject.text.slice(start, end);
  }

  groups(fallback: Value): Value[] {
    const length = this.pattern.translation.groupCount;
    return Array.from({ length }, (_, at) => this.group(at + 1) ?? fallback);
  }

  span(group: Value): [number, number] {
    const [start, end] = this.marks.slice(2 * this.#number(group));
    return [pointIndex(this.subject.text, start), pointIndex(this.subject.text, end)];
  }

  /** Fills the group references and escapes of a replacement in. */
  expand(template: string): string {
    return template.replace(TEMPLATE_ESCAPE, (whole: string, ...parts: (string | undefined)[]) => {
      const [name, octal, number, character = ""] = parts;
      if (octal !== undefined) return String.fromCharCode(parseInt(octal, 8));
      const group = name ?? number;
      if (group !== undefined) return this.group(/^\d+$/.test(group) ? Number(group) : group) ?? "";
      if (character in ESCAPED) return ESCAPED[character];
      if (/^[a-z]?$/i.test(character)) {
        throw valueError(
          `"${whole}" is not a known escape in a replacement`,
          "Double a backslash that is meant literally.",
        );
      }
      return whole;
    });
  }

  /** The group that closed last. Of two that end together, that is the outer one. */
  #lastIndex(): number | null {
    let last: number | null = null;
    for (let group = 1; group <= this.pattern.translation.groupCount; group++) {
      const [start, end] = this.span(group);
      if (
        start >= 0 && (last === null || end > this.span(last)[1] || start === this.span(last)[1])
      ) {
        last = group;
      }
    }
    return last;
  }

  override getItem(group: Value): Value | undefined {
    return this.pattern.groupNumber(group) === undefined ? undefined : this.group(group);
  }

  override getAttr(name: string): Value | undefined {
    const { pattern, subject } = this;
    switch (name) {
      case "re":
        return pattern;
      case "string":
        return subject.text;
      case "pos":
        return pointIndex(subject.text, subject.start);
      case "endpos":
        return pointIndex(subject.text, subject.end);
      case "lastindex":
        return this.#lastIndex();
      case "lastgroup":
        return [...pattern.translation.groupNames].find(([, n]) => n === this.#lastIndex())?.[0] ??
          null;
    }
  }

  override findMethod(name: string): Method<Match> | undefined {
    return METHODS.get(name);
  }

  override toRepr(): string {
    const text = toRepr(this.group(0)).slice(0, 50);
    return `<re.Match object; span=(${this.span(0).join(", ")}), match=${text}>`;
  }
}

const METHODS: ReadonlyMap<string, Method<Match>> = methodTable<Match>({
  "group(*groups)": (self, groups: Value[]) =>
    groups.length > 1
      ? new Tuple(groups.map((one) => self.group(one)))
      : self.group(groups[0] ?? 0),
  "groups(default?)": (self, fallback: Optional = null) => new Tuple(self.groups(fallback)),
  "groupdict(default?)": (self, fallback: Optional = null) =>
    new Dict(
      self.pattern.translation.groupNames.keys().map((
        name,
      ) => [name, self.group(name) ?? fallback]),
    ),
  "start(group?)": (self, group: Optional = 0) => self.span(group)[0],
  "end(group?)": (self, group: Optional = 0) => self.span(group)[1],
  "span(group?)": (self, group: Optional = 0) => new Tuple(self.span(group)),
  "expand(template)": (self, template: Value) =>
    self.expand(expectString(template, "The template")),
});
