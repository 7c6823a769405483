import { closest } from "../../errors/mod.ts";
import type { Span } from "../../jinja/mod.ts";
import type { Doubt, Mistake } from "./mistake.ts";
import type { Expression, Identifier } from "./syntax.ts";

const LISTED_NAMES = 12;

/** What has been found wrong or doubtful in one statement, and the text to point into. */
export class Review {
  readonly mistakes: Mistake[] = [];
  readonly doubts: Doubt[] = [];
  /** The offset of each character, where some take two code units. */
  readonly #offsets?: number[];
  /** Where the last name that had a position ended. */
  #reached = 0;

  constructor(readonly sql: string) {
    if (!/[\ud800-\udbff]/.test(sql)) return;
    this.#offsets = [...Array.from(sql.matchAll(/[^]/gu), ({ index }) => index), sql.length];
  }

  /** Turns the parser's span, which counts characters, into one of the text. */
  inText({ start, end }: Span): Span {
    return this.#offsets
      ? { start: this.#offsets[start], end: this.#offsets[end] }
      : { start, end };
  }

  /** Returns where a name is written. The parser drops the positions of a few. */
  spanOf({ name, span }: Identifier): Span {
    if (span && span.end > 0) {
      const found = this.inText(span);
      this.#reached = found.end;
      return found;
    }
    const all = this.occurrences(name);
    return all.find(({ start }) => start >= this.#reached) ?? all.at(-1) ?? { start: 0, end: 1 };
  }

  /** Finds the `select` of a query that follows another. The parser gives only names a position. */
  startOf(query: Expression, previous: Expression): Span {
    const [own, earlier] = [query, previous].map((it) =>
      spansIn(it).map((span) => this.inText(span).start)
    );
    const selects = this.occurrences("select");
    const after = earlier.reduce((a, b) => Math.max(a, b), selects[0]?.start ?? 0);
    const first = own.reduce((a, b) => Math.min(a, b), Infinity);
    const between = selects.filter(({ start }) => start > after && start < first);
    return (own.length > 0 ? between.at(-1) : between[0]) ?? { start: after, end: after + 1 };
  }

  /** Finds a word in the text, in any case. */
  occurrences(word: string): Span[] {
    const pattern = new RegExp(`(?<![\\w$])${RegExp.escape(word)}(?![\\w$])`, "gi");
    return Array.from(this.sql.matchAll(pattern), ({ index }) => ({
      start: index,
      end: index + word.length,
    }));
  }

  /** A recursive query is read several times, so each mistake is kept once. */
  refuse(mistake: Mistake): void {
    const { kind, span } = mistake;
    if (this.mistakes.some((it) => it.kind === kind && it.span.start === span.start)) return;
    this.mistakes.push(mistake);
  }

  doubt(reason: string, name?: string, table?: string): void {
    if (this.doubts.some((it) => it.reason === reason && it.name === name)) return;
    this.doubts.push({ reason, ...name !== undefined && { name }, ...table && { table } });
  }
}

function spansIn(piece: unknown): Span[] {
  if (typeof piece !== "object" || piece === null) return [];
  return Object.entries(piece).flatMap(([key, part]) =>
    key === "span" ? part ?? [] : spansIn(part)
  );
}

/** Suggests one of the `known` names, or else lists them as the `things` that there are. */
export function hintAmong(
  name: string,
  known: readonly string[],
  things: string,
): string | undefined {
  const meant = closest(name, known);
  if (meant !== undefined) return `Did you mean "${meant}"?`;
  const names = [...new Set(known)];
  if (names.length === 0) return undefined;
  const more = names.length - LISTED_NAMES;
  const listed = more > 1 ? [...names.slice(0, LISTED_NAMES), `and ${more} more`] : names;
  return `The ${things} are: ${listed.join(", ")}.`;
}
