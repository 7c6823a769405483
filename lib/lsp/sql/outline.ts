import { sameName } from "../../lineage/mod.ts";
import { holds, type Span } from "../template_spans.ts";
import { is, isName, nested, type Token, tokensOf } from "./tokens.ts";

/** A common table expression, from its name to its closing parenthesis. */
export interface Cte extends Span {
  name: Token;
  body: Span;
}

/** An item of a `from` clause, without its condition. It starts right after the word before it. */
export interface Input extends Span {
  tokens: Token[];
  /** Its table, if that is a single name. */
  table?: Token;
  alias?: Token;
}

/** What can be named at a position. */
export interface Surroundings {
  /** Those that are complete by then, in their order. */
  ctes: Cte[];
  /** Those that hold the position, the innermost first. */
  within: Cte[];
  /** The inputs of each query around the position, the innermost first. */
  queries: Input[][];
  /** The input that holds the position outside any parentheses. */
  input?: Input;
}

const BETWEEN_QUERIES = "union intersect except minus ;".split(" ");
const AFTER_FROM = "select where group having order limit offset qualify window fetch".split(" ");
const AFTER_INPUT = "on using left right inner outer full cross natural semi anti asof".split(" ");

/**
 * The queries, CTEs and inputs of a statement, read from its keywords and parentheses alone. Unlike
 * the SQL parser it takes text that is half typed.
 */
export class Outline {
  readonly tokens: readonly Token[];
  readonly #root: Token;

  constructor(readonly sql: string) {
    this.tokens = tokensOf(sql);
    this.#root = nested(this.tokens, sql.length);
  }

  get isRecursive(): boolean {
    return this.tokens.some((it, at) => is(it, "recursive") && is(this.tokens[at - 1], "with"));
  }

  /** Tells whether a position lies in a string or a comment. */
  isInText(offset: number): boolean {
    return this.tokens.some(({ kind, start, end }) =>
      (kind === "string" || kind === "comment") && start < offset &&
      (offset < end || offset === end && this.sql.startsWith("--", start))
    );
  }

  around(offset: number): Surroundings {
    const found: Surroundings = { ctes: [], within: [], queries: [] };
    for (let group: Token | undefined = this.#root; group;) {
      const ctes = ctesIn(group);
      found.ctes.push(...ctes.filter(({ body }) => body.end < offset));
      const holder = ctes.find(({ body }) => holds(body, offset));
      const query = queriesIn(group).find((it) => holds(it, offset));
      const inputs = holder || !query ? [] : this.#inputsOf(query, group);
      const own = inputs.findIndex((it) => holds(it, offset));
      if (holder) found.within.unshift(holder);
      if (inputs.length > 0) found.queries.unshift(own === -1 ? inputs : inputs.slice(0, own));
      found.input = inputs[own];
      group = group.items!.find(({ body }) => body && holds(body, offset));
    }
    return found;
  }

  /** Returns the CTE that a bare table's name means at a position. */
  cteNamed(name: string, offset: number): Cte | undefined {
    const { ctes, within } = this.around(offset);
    const visible = [...ctes, ...this.isRecursive ? within : []];
    return visible.findLast((cte) => sameName(cte.name.text, name));
  }

  /** Lists every CTE, each before those inside it. */
  ctes(): Cte[] {
    return groupsIn(this.#root).flatMap(ctesIn).sort((a, b) => a.start - b.start);
  }

  inputs(): Input[] {
    return groupsIn(this.#root).flatMap((group) =>
      queriesIn(group).flatMap((query) => this.#inputsOf(query, group))
    );
  }

  #inputsOf({ tokens, end }: Run, group: Token): Input[] {
    const from = tokens.findIndex((it, at) => is(it, "from") && !is(tokens[at - 1], "distinct"));
    // A query may start with `from`, but `extract(year from day)` is none.
    const isQuery = from === 0 || group === this.#root ||
      tokens.some((it) => is(it, "select", "with"));
    if (from === -1 || !isQuery) return [];
    const rest = { tokens: tokens.slice(from + 1), start: tokens[from].end, end };
    return split(split(rest, AFTER_FROM)[0], ["join", ","]).map((item) => {
      const [input] = split(item, AFTER_INPUT);
      const [first, second] = input.tokens;
      const [before, last] = input.tokens.slice(-2);
      return {
        ...input,
        table: isName(first) && !is(second, ".") && second?.kind !== "group" ? first : undefined,
        alias: isName(last) && !is(before, ".") && !is(last, "as") ? last : undefined,
      };
    });
  }
}

/** Some tokens, with the white space around them. */
interface Run extends Span {
  tokens: Token[];
}

/** Splits at keywords. After a dot, a keyword is a name, unless that is all that was typed so far. */
function split({ tokens, start, end }: Run, separators: readonly string[]): Run[] {
  const runs: Run[] = [{ tokens: [], start, end }];
  tokens.forEach((token, at) => {
    const before = tokens[at - 1];
    const isMember = is(before, ".") && before.end === token.start && token.kind === "word";
    // As in `* except (id)`.
    if (!is(token, ...separators) || isMember || is(token, "except") && is(before, "*")) {
      return void runs.at(-1)!.tokens.push(token);
    }
    runs.at(-1)!.end = token.start;
    runs.push({ tokens: [], start: token.end, end });
  });
  return runs;
}

function queriesIn({ items, body }: Token): Run[] {
  return split({ tokens: items!, ...body! }, BETWEEN_QUERIES);
}

function groupsIn(group: Token): Token[] {
  return [group, ...group.items!.filter(({ items }) => items).flatMap(groupsIn)];
}

/** Finds each `name [(columns)] as [not] [materialized] (...)` ahead of the group's own query. */
function ctesIn({ items }: Token): Cte[] {
  const query = items!.findIndex((it) => is(it, "select", "from"));
  const head = items!.slice(0, query === -1 ? undefined : query)
    .filter((it) => !is(it, "not", "materialized"));
  return head.flatMap(({ body, end }, at) => {
    const name = head[at - (head[at - 2]?.kind === "group" ? 3 : 2)];
    return body && is(head[at - 1], "as") && isName(name)
      ? { name, body, start: name.start, end }
      : [];
  });
}
